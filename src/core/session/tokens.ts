import { AuthError } from '../auth-error.js';
import type { CurrentOptions, ReplyProp } from '../config/options.js';
import { isObject, valueAt } from '../json.js';
import { timeOf } from '../sign-in/server-time.js';
import { type Claims, jwtTimes } from './jwt.js';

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
}

export interface Reply {
  /** Names the reply in messages. */
  source: string;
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

export function checkTokens({ accessToken, idToken, refreshToken }: Tokens): void {
  if (
    !isUsableToken(accessToken) ||
    [idToken, refreshToken].some((token) => token && token.length > MAX_TOKEN_LENGTH)
  ) {
    throw new AuthError(
      'token_invalid',
      `A token must be text that fits in an HTTP header, of 1 to ${MAX_TOKEN_LENGTH} characters.`,
    );
  }
}

export function expiredOnArrival(): AuthError {
  return new AuthError('token_invalid', "The token has expired already, by the server's own clock.");
}

/** Finds the tokens in a reply, as the options describe it. */
export function tokensIn({ source, body, response }: Reply, options: CurrentOptions): Tokens {
  const { tokenRoot, tokenName, responseTokenProp } = options;
  const read = (prop: ReplyProp): unknown => {
    if (typeof prop === 'string') return valueAt(body, prop);
    try {
      return prop(body, response);
    } catch {
      // A function written for the usual reply trips over any other, which simply lacks the value.
      return undefined;
    }
  };
  const firstText = (...values: unknown[]): string | undefined =>
    values.find((value): value is string => typeof value === 'string' && value !== '');

  const named = read(responseTokenProp);
  const idToken = firstText(read(options.responseIdTokenProp));
  // Giving both tokens one name is how aurelia-auth apps send the ID token to their API.
  const accessToken = firstText(
    tokenName === options.idTokenName && idToken,
    named,
    ...[named, body].flatMap((holder) => [
      tokenRoot && valueAt(valueAt(holder, tokenRoot), tokenName),
      valueAt(holder, tokenName),
    ]),
  );
  if (!accessToken) {
    const found = isObject(body) ? `Its keys are: ${Object.keys(body).join(', ')}` : 'It is not a JSON object';
    const { status, headers } = response;
    throw new AuthError(
      'token_missing',
      `The reply from ${source} has no token. ${found}. Set responseTokenProp to the one that holds it.`,
      { status, headers, body },
    );
  }
  return {
    accessToken,
    idToken,
    refreshToken: firstText(read(options.responseRefreshTokenProp)),
    expiresIn: Number(read(options.responseExpiresInProp)) || lifeByServerClock(accessToken, response),
  };
}

/** A JWT without `iat` does not tell its own life, but the reply's Date header tells the server's time. */
function lifeByServerClock(token: string, response: Response): number | undefined {
  const { exp, iat } = jwtTimes(token);
  const life = iat ? NaN : exp / 1000 - timeOf(response);
  if (life <= 0) throw expiredOnArrival();
  return life || undefined;
}
