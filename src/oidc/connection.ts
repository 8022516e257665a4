import type { Client } from 'oauth4webapi';
import { AuthError } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import type { Discover } from './discovery.js';
import type { OidcOptions } from './options.js';
import { type Sender, transport, type Transport } from './transport.js';

/** What the parts of one OpenID provider share. */
export interface Connection {
  options: OidcOptions;
  client: Client;
  discover: Discover;
  /** A provider is made before its app, and gets these once it is among that app's `providers`. */
  installed?: {
    app: Core;
    dpop: Binding;
    takeSignOnTurn?(): boolean;
    stepUp: { begun(params: Record<string, string>): void };
  };
}

/** What requests to the provider need of DPoP. */
export interface Binding {
  /** Makes and stores the key of a sign-in. Gives its thumbprint. */
  newKey(): Promise<string>;
  /** How requests are sent with this key. With `token`, as a use of that. */
  sender(keyId: string, token?: string): Promise<Sender>;
  /** Deletes the key of a session that has ended. */
  forgetKeys(keyId: string): Promise<void>;
}

export function bindingOf({ installed }: Connection): Binding {
  if (!installed) throw new AuthError('config', 'dpop needs the provider itself in the option providers.');
  return installed.dpop;
}

/** The transport of a request that must carry a proof if there is a key. */
export async function boundTransport(
  connection: Connection,
  signal: AbortSignal,
  keyId: string | undefined,
  token?: string,
): Promise<Transport> {
  return transport(signal, keyId ? await bindingOf(connection).sender(keyId, token) : undefined);
}
