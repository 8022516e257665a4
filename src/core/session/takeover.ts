import { isObject, parseJson } from '../base/json.js';
import { type AuthStorage, readItem } from '../base/storage.js';
import type { Context } from '../config/context.js';
import { foundRecord, type SessionRecord } from './record.js';
import { AURELIA_AUTHENTICATION_KEY as KEY } from './stored-format.js';
import { tokensIn } from './tokens.js';

/** The session that aurelia-authentication has left in a storage, which is its last login reply. */
export function sessionOfAureliaAuthentication(
  storage: AuthStorage | undefined,
  { options, warn }: Context,
): SessionRecord | null {
  const body = parseJson(readItem(storage, KEY));
  if (!body) return null;
  try {
    const record = foundRecord(tokensIn({ source: KEY, body, response: new Response() }, options));
    const missedRefreshToken = !record.refreshToken && isObject(body) && /refresh/i.test(Object.keys(body).join());
    if (missedRefreshToken)
      warn(`The refresh token under ${KEY} was not taken over. Set responseRefreshTokenProp to its key.`);
    return record;
  } catch {
    warn(`The session under ${KEY} was not taken over. Set responseTokenProp to the key of its token.`);
    return null;
  }
}
