import type { Client } from 'oauth4webapi';
import type { Core } from '../core/core.js';
import type { Discover } from './discovery.js';
import type { OidcOptions } from './options.js';

/** What the parts of one OpenID provider share. */
export interface Connection {
  options: OidcOptions;
  client: Client;
  discover: Discover;
  /** The app that has the provider among its `providers`. A provider is made before its app. */
  app?: Core;
}
