import type { Flow } from '../../core/hooks.js';
import type { PopupOptions } from '../providers/provider.js';

/** An OAuth 1 or OAuth 2 provider whose answer the app's own backend exchanges for a token. */
export interface ProviderConfig {
  name?: string;
  type?: '1.0' | '2.0';
  clientId?: string;
  /** The backend's endpoint for the exchange. Default: `/auth/{name}`. */
  url?: string;
  authorizationEndpoint?: string;
  /** Default: the page's origin. */
  redirectUri?: string;
  scope?: string | string[];
  scopePrefix?: string;
  scopeDelimiter?: string;
  /** Default: `code`. With `token` in it, the provider's answer itself holds the tokens. */
  responseType?: string;
  /** Default: random. */
  state?: string | (() => string);
  nonce?: string | (() => string);
  display?: string;
  popupOptions?: PopupOptions;
  /** Parameters of the answer that are passed on to the backend. */
  responseParams?: string[];
  /** These three name URL parameters, whose values are this provider's fields of the same name in camelCase. */
  defaultUrlParams?: string[];
  requiredUrlParams?: string[];
  optionalUrlParams?: string[];
  flow?: Flow;
  /** Sends a PKCE challenge, and its `codeVerifier` to the backend, which must pass it on. */
  pkce?: boolean;
  [urlParam: string]: unknown;
}
