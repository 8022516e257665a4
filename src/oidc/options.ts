import { originOf } from '../core/base/address.js';
import { AuthError } from '../core/base/auth-error.js';
import { isObject } from '../core/base/json.js';
import type { Flow } from '../core/hooks.js';
import type { PopupOptions } from '../features/providers/provider.js';
import type { ApiOptions } from './apis/addresses.js';
import { SECURE_ADDRESS, secureUrl } from './urls.js';

export interface OidcOptions {
  /** The address that `/.well-known/openid-configuration` is under. */
  issuer: string;
  /** The whole address of the discovery document, where it is not under `issuer`. It must still name `issuer`. */
  discoveryUrl?: string;
  /** A public client: one without a secret. */
  clientId: string;
  /** Default: the address that the app is served from. */
  redirectUri?: string;
  /** Default: `openid profile email`. `openid` is always asked for. */
  scope?: string | string[];
  /** Default: `redirect`. */
  flow?: Flow;
  popupOptions?: PopupOptions;
  /** More parameters for the provider's sign-in page. */
  params?: Record<string, string>;
  /** With this, `logout` visits the provider's logout page, which sends the user back here. */
  postLogoutRedirectUri?: string;
  /** The whole address of the logout page, for a provider that does not follow the standard. */
  logoutUrl?: string;
  /** APIs that get a token of their own, by the address that their requests are under. */
  apis?: Record<string, ApiOptions>;
  /** Binds the tokens to a key that cannot leave this browser. */
  dpop?: boolean;
  /** Pushes the sign-in's parameters to the provider, in place of putting them in the address. */
  par?: boolean;
  /** Signs a visitor in, without a page, who is signed in at the provider already. */
  singleSignOn?: boolean;
}

const ADDRESSES = ['redirectUri', 'postLogoutRedirectUri', 'logoutUrl'] as const;
const SWITCHES = ['dpop', 'par', 'singleSignOn'] as const;
const NAMES: string[] = [
  'issuer',
  'discoveryUrl',
  'clientId',
  'scope',
  'flow',
  'popupOptions',
  'params',
  'apis',
  ...ADDRESSES,
  ...SWITCHES,
];

const isText = (value: unknown): boolean => typeof value === 'string';
const isScope = (value: unknown): boolean => [value].flat().every(isText);

/** A misspelt field would send the API a token that is not meant for it. */
function isApi(api: unknown): boolean {
  if (!isObject(api)) return false;
  const { scope = '', resource = '', audience = '', ...unknown } = api;
  return isScope(scope) && isText(resource) && isText(audience) && !Object.keys(unknown).length;
}

/** Throws an error that names the first wrong option. `configure` checks the fields that every provider has. */
export function checkOptions(options: OidcOptions | undefined): void {
  const check = (passes: unknown, name: string, expected: string): void => {
    if (!passes) throw new AuthError('config', `${name} must be ${expected}.`);
  };
  const { issuer, discoveryUrl = issuer, clientId, scope = '', params = {}, apis = {} } = options ?? {};
  check(
    secureUrl(issuer) && !/[?#]|\/\.well-known\//.test(String(issuer)),
    'issuer',
    `${SECURE_ADDRESS} with no query and no /.well-known/`,
  );
  check(secureUrl(discoveryUrl), 'discoveryUrl', SECURE_ADDRESS);
  check(clientId && typeof clientId === 'string', 'clientId', 'a string that is not empty');
  check(isScope(scope), 'scope', 'a string or a list of strings');
  check(params && typeof params === 'object', 'params', 'an object');
  check(isObject(apis), 'apis', 'an object');
  for (const [address, api] of Object.entries(apis)) {
    const isAddress = /^(https?:\/\/|\/)[^?#]*$/.test(address) && originOf(address, issuer);
    check(isAddress, `The address ${address} in apis`, 'a path, or an http or https address, with no query');
    check(isApi(api), `apis['${address}']`, 'an object with no other fields than scope, resource and audience');
  }
  for (const name of SWITCHES) check([true, false, undefined].includes(options?.[name]), name, 'true or false');
  for (const name of ADDRESSES) {
    check(
      options?.[name] === undefined || /^[a-z][a-z\d+.-]*:\//i.test(options[name]),
      name,
      'a whole address, such as https://app.example.com/',
    );
  }
  for (const name of Object.keys(options ?? {})) {
    // A provider is made before the plugin, and so before its logger.
    if (!NAMES.includes(name))
      console.warn(
        `The OpenID Connect option ${name} is ignored.${/secret/i.test(name) ? ' Anyone can read a browser app: replace the secret, and use a public client.' : ''}`,
      );
  }
}
