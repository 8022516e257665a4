// The two requests for tokens, and the checks of their replies.
import {
  authorizationCodeGrantRequest,
  type Client,
  clockSkew,
  None,
  processAuthorizationCodeResponse,
  processRefreshTokenResponse,
  refreshTokenGrantRequest,
  skipStateCheck,
  type TokenEndpointResponse,
  validateAuthResponse,
} from 'oauth4webapi';
import { AuthError } from '../../core/base/auth-error.js';
import { parseJson, valueAt } from '../../core/base/json.js';
import { type Claims, jwtClaims } from '../../core/base/jwt.js';
import { timeOf } from '../../core/session/server-time.js';
import type { Tokens } from '../../core/session/tokens.js';
import { checkSubject } from '../../features/providers/id-token.js';
import type { FinishRequest } from '../../features/providers/provider.js';
import { isPermanent } from '../../features/renewal/retry-policy.js';
import { clockError } from './clock.js';
import { boundTransport, type Connection } from './connection.js';
import { keyIdOf } from '../dpop/keys.js';
import { proofFaultIn } from '../dpop/faults.js';
import type { Target } from '../grant.js';
import { forSession, forTenant, tenantIn } from './issuer.js';
import { checked } from './refusals.js';
import { paramsOf } from '../urls.js';

const TOKEN_REPLY = "The provider's token reply";

/** How providers refuse a scope that they would rather not be told, or that they miss. Neither spends the refresh token. */
const SCOPE_ERRORS = /^invalid_(scope|request)$/;

export interface TokenReply {
  tokens: Tokens;
  body: TokenEndpointResponse;
}

function replyOf(body: TokenEndpointResponse, response: Response): TokenReply {
  const tokens = {
    accessToken: body.access_token,
    idToken: body.id_token,
    refreshToken: body.refresh_token,
    expiresIn: body.expires_in,
    serverTime: timeOf(response),
    extras: { tokenType: body.token_type },
  };
  return { tokens, body };
}

async function uncheckedField(response: Response, name: string): Promise<unknown> {
  return valueAt(parseJson(await response.clone().text()), name);
}

/** Entra reads what the app can do, such as answer a claims challenge, from the `claims` of each token request. */
function accessTokenClaims({ options }: Connection): string | undefined {
  const claims = options.params?.claims;
  return valueAt(parseJson(claims), 'access_token') ? claims : undefined;
}

/** The claims of a reply's ID token before any check, since the checks depend on its tenant and its times. */
async function uncheckedClaims(response: Response): Promise<Claims> {
  return jwtClaims(String(await uncheckedField(response, 'id_token'))) ?? {};
}

async function onTime(client: Client, response: Response, maxAge?: number): Promise<Client> {
  return { ...client, [clockSkew]: await clockError(await uncheckedClaims(response), response, maxAge) };
}

export async function exchangeCode(
  connection: Connection,
  { answer, memo, redirectUri, signal }: FinishRequest,
  target: Target,
): Promise<TokenReply> {
  const { client, discover } = connection;
  if (!answer.code) throw new AuthError('provider_error', "The provider's answer has no code.");
  const server = forTenant(await discover(signal), tenantIn(answer.iss));
  const response = await checked("The provider's answer", async () => {
    // The core has checked the state.
    const callback = validateAuthResponse(server, client, new URLSearchParams(answer), skipStateCheck);
    return authorizationCodeGrantRequest(server, client, None(), callback, redirectUri, memo.verifier ?? '', {
      ...(await boundTransport(connection, signal, memo.keyId)),
      additionalParameters: paramsOf({ ...target, claims: accessTokenClaims(connection) }),
    });
  });
  const maxAge = memo.maxAge === undefined ? undefined : Number(memo.maxAge);
  const body = await checked(TOKEN_REPLY, async () =>
    processAuthorizationCodeResponse(
      forTenant(server, (await uncheckedClaims(response)).tid),
      await onTime(client, response, maxAge),
      response,
      { expectedNonce: memo.nonce, requireIdToken: true, maxAge },
    ),
  );
  return replyOf(body, response);
}

export interface RefreshOptions {
  /** What an API has demanded of the token. If the provider wants the user for that, the token is asked for without. */
  claims?: string;
  /** Gets the reply's refresh token before any check can fail. */
  onRefreshToken?(token: string): void;
}

/** Spends the session's refresh token, for the first of `targets` that the provider accepts. */
export async function refresh(
  connection: Connection,
  tokens: Tokens,
  targets: Target[],
  signal: AbortSignal,
  { claims, onRefreshToken }: RefreshOptions,
): Promise<TokenReply & { target: Target }> {
  const { client, discover } = connection;
  const [target = {}, ...fallbacks] = targets;
  const server = forSession(await discover(signal), tokens);
  const through = await boundTransport(connection, signal, keyIdOf(tokens));
  let response: Response;
  try {
    response = await refreshTokenGrantRequest(server, client, None(), tokens.refreshToken ?? '', {
      ...through,
      additionalParameters: paramsOf({ ...target, claims: claims ?? accessTokenClaims(connection) }),
    });
  } catch (thrown) {
    const error = thrown as AuthError;
    // Without a status it is no refusal: the refresh token is still good.
    if (proofFaultIn(error.error)) throw new AuthError('http', error.message, { error: error.error });
    if (claims && isPermanent(error)) return refresh(connection, tokens, targets, signal, { onRefreshToken });
    if (!fallbacks.length || !SCOPE_ERRORS.test(error.error ?? '')) throw error;
    return refresh(connection, tokens, fallbacks, signal, { onRefreshToken });
  }
  const rotated = await uncheckedField(response, 'refresh_token');
  if (rotated && typeof rotated === 'string') onRefreshToken?.(rotated);
  const body = await checked(TOKEN_REPLY, async () =>
    processRefreshTokenResponse(server, await onTime(client, response), response),
  );
  if (body.id_token) checkSubject('The new ID token', jwtClaims(body.id_token)?.sub, tokens.idToken);
  return { ...replyOf(body, response), target };
}
