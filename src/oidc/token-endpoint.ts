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
import { AuthError } from '../core/base/auth-error.js';
import { parseJson, valueAt } from '../core/base/json.js';
import { type Claims, jwtClaims } from '../core/base/jwt.js';
import { timeOf } from '../core/session/server-time.js';
import type { Tokens } from '../core/session/tokens.js';
import { checkSubject } from '../features/providers/id-token.js';
import type { FinishRequest } from '../features/providers/provider.js';
import { clockError } from './clock.js';
import type { Connection } from './connection.js';
import type { Target } from './grant.js';
import { forSession, forTenant, tenantIn } from './issuer.js';
import { checked } from './refusals.js';
import { paramsOf, transport } from './transport.js';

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
  };
  return { tokens, body };
}

/** The claims of a reply's ID token before any check, since the checks depend on its tenant and its times. */
async function uncheckedClaims(response: Response): Promise<Claims> {
  return jwtClaims(String(valueAt(parseJson(await response.clone().text()), 'id_token'))) ?? {};
}

async function onTime(client: Client, response: Response, maxAge?: number): Promise<Client> {
  return { ...client, [clockSkew]: await clockError(await uncheckedClaims(response), response, maxAge) };
}

export async function exchangeCode(
  { client, discover }: Connection,
  { answer, memo, redirectUri, signal }: FinishRequest,
  target: Target,
): Promise<TokenReply> {
  if (!answer.code) throw new AuthError('provider_error', "The provider's answer has no code.");
  const server = forTenant(await discover(signal), tenantIn(answer.iss));
  const response = await checked("The provider's answer", () => {
    // The core has checked the state.
    const callback = validateAuthResponse(server, client, new URLSearchParams(answer), skipStateCheck);
    return authorizationCodeGrantRequest(server, client, None(), callback, redirectUri, memo.verifier ?? '', {
      ...transport(signal),
      additionalParameters: paramsOf(target),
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

/** Spends the session's refresh token, for the first of `targets` that the provider accepts. */
export async function refresh(
  connection: Connection,
  tokens: Tokens,
  [target = {}, ...fallbacks]: Target[],
  signal: AbortSignal,
): Promise<TokenReply & { target: Target }> {
  const { client, discover } = connection;
  const server = forSession(await discover(signal), tokens);
  let response: Response;
  try {
    response = await refreshTokenGrantRequest(server, client, None(), tokens.refreshToken ?? '', {
      ...transport(signal),
      additionalParameters: paramsOf(target),
    });
  } catch (error) {
    if (!fallbacks.length || !SCOPE_ERRORS.test((error as AuthError).error ?? '')) throw error;
    return refresh(connection, tokens, fallbacks, signal);
  }
  const body = await checked(TOKEN_REPLY, async () =>
    processRefreshTokenResponse(server, await onTime(client, response), response),
  );
  if (body.id_token) checkSubject('The new ID token', jwtClaims(body.id_token)?.sub, tokens.idToken);
  return { ...replyOf(body, response), target };
}
