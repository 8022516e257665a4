import { AuthError, detailsOf } from '../base/auth-error.js';
import { type JsonObject, valueAt } from '../base/json.js';
import type { Claims } from '../base/jwt.js';
import type { KernelOptions, ReplyProp } from '../config/options.js';
import { timeOf } from './server-time.js';
import { adviceOnMissingToken } from './token-mistakes.js';

const MAX_TOKEN_LENGTH = 65_536;

/** What a way of signing in produces. */
export interface Tokens {
  accessToken: string;
  idToken?: string;
  refreshToken?: string;
  /** The access token's life in seconds, from now. */
  expiresIn?: number;
  /** The user's claims, where the tokens do not hold them. */
  claims?: Claims;
  /** @internal The time by the issuer's clock, in milliseconds, where a reply showed it. */
  serverTime?: number;
  /** @internal What features keep with the session, each under its own key. A renewal keeps the keys that it does not name. */
  extras?: JsonObject;
  /** @internal The tokens are useless without a key that this browser holds. */
  keyBound?: boolean;
}

/** What begins or renews a session: tokens, or only the user's claims where the page holds no token. */
export type Credentials = Partial<Tokens>;

export interface Reply {
  /** Names the reply in messages. */
  source: string;
  /** Parsed if it is JSON. Null for no body, and for a page in a success reply. */
  body: unknown;
  response: Response;
}

/** Whether a value fits in a header, and is not what storing a non-string leaves behind. */
export function isUsableToken(token: unknown): token is string {
  return (
    typeof token === 'string' &&
    token.length <= MAX_TOKEN_LENGTH &&
    /^[ -~\xa0-\xff]+$/.test(token) &&
    !/^( *|undefined|null|\[object Object])$/.test(token)
  );
}

export function checkTokens({ accessToken, idToken, refreshToken }: Credentials): void {
  const isTooLong = [idToken, refreshToken].some((token) => token && token.length > MAX_TOKEN_LENGTH);
  if (!isUsableToken(accessToken) || isTooLong) {
    throw new AuthError(
      'token_invalid',
      `A token must be text that fits in an HTTP header, of 1 to ${MAX_TOKEN_LENGTH} characters.`,
    );
  }
}

function firstText(...values: unknown[]): string | undefined {
  return values.find((value): value is string => typeof value === 'string' && value !== '');
}

/** Finds the tokens in a reply, as the options describe it. Undefined if it has no access token. */
export function findTokens({ body, response }: Reply, options: KernelOptions): Tokens | undefined {
  const { tokenRoot, tokenName } = options;
  const read = (prop: ReplyProp): unknown => {
    if (typeof prop === 'string') return valueAt(body, prop);
    try {
      return prop(body, response);
    } catch {
      // A function written for the usual reply trips over any other, which simply lacks the value.
      return undefined;
    }
  };
  const byTokenName = (holder: unknown): string | undefined =>
    firstText(tokenRoot && valueAt(valueAt(holder, tokenRoot), tokenName), valueAt(holder, tokenName));

  const named = read(options.responseTokenProp);
  const idToken = firstText(read(options.responseIdTokenProp));
  // Giving both tokens one name is how aurelia-auth apps send the ID token to their API.
  const sendsIdToken = tokenName === options.idTokenName;
  const accessToken = firstText(sendsIdToken && idToken, named, byTokenName(named), byTokenName(body));
  if (!accessToken) return undefined;
  return {
    accessToken,
    idToken,
    refreshToken: firstText(read(options.responseRefreshTokenProp)),
    expiresIn: Number(read(options.responseExpiresInProp)) || undefined,
    serverTime: timeOf(response),
  };
}

/** The tokens in a reply that must have them. */
export function tokensIn(reply: Reply, options: KernelOptions): Tokens {
  const tokens = findTokens(reply, options);
  if (tokens) return tokens;
  const { source, body, response } = reply;
  throw new AuthError(
    'token_missing',
    `The reply from ${source} has no token. ${adviceOnMissingToken(body)}`,
    detailsOf(response, body),
  );
}
