import { processUserInfoResponse, skipSubjectCheck, userInfoRequest } from 'oauth4webapi';
import { jwtClaims } from '../../core/base/jwt.js';
import type { Tokens } from '../../core/session/tokens.js';
import { checkSubject } from '../../features/providers/id-token.js';
import { boundTransport, type Connection } from './connection.js';
import { keyIdOf } from '../dpop/keys.js';
import { forSession } from './issuer.js';
import { checked } from './refusals.js';

const USERINFO_REPLY = "The provider's userinfo reply";

/** The provider's userinfo, or the ID token's claims if it has no such endpoint. */
export async function userinfo(connection: Connection, tokens: Tokens, signal: AbortSignal): Promise<unknown> {
  const { client, discover } = connection;
  const { accessToken, idToken, extras } = tokens;
  const server = forSession(await discover(signal), tokens);
  if (!server.userinfo_endpoint) return jwtClaims(idToken);
  const keyId = extras?.tokenType === 'dpop' ? keyIdOf(tokens) : undefined;
  const through = await boundTransport(connection, signal, keyId, accessToken);
  const response = await userInfoRequest(server, client, accessToken, through);
  const info = await checked(USERINFO_REPLY, () => processUserInfoResponse(server, client, skipSubjectCheck, response));
  checkSubject(USERINFO_REPLY, info.sub, idToken);
  return info;
}
