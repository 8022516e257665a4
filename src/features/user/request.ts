import { AuthError } from '../../core/base/auth-error.js';
import { isObject } from '../../core/base/json.js';
import type { Claims } from '../../core/base/jwt.js';
import type { Core } from '../../core/core.js';
import { userIn } from '../../core/session/user.js';
import type { UserOptions } from './options.js';

/** The address that `loadUser` names, if it names one. */
export function ownAddress({ options: { loadUser }, session }: Core<UserOptions>): string | undefined {
  const address = typeof loadUser === 'function' ? loadUser(session.claims() ?? {}) : loadUser;
  return typeof address === 'string' ? address : undefined;
}

/** Asks for the signed-in user's profile, and resolves with the reply's whole body. */
export async function requestProfile(core: Core<UserOptions>): Promise<unknown> {
  const { session, keeperOf, backend } = core;
  const address = ownAddress(core);
  if (address === undefined) return keeperOf(session.get()).getUser();
  return (await backend.call(address, { asUser: true })).body;
}

/** The user in that body. It throws if there is none. */
export function profileIn({ options, session }: Core<UserOptions>, body: unknown): Claims {
  // A provider's userinfo is the user, however the app's own backend wraps its replies.
  const isUserinfo = options.loadUser === true && session.get()?.provider && isObject(body) && 'sub' in body;
  const profile = isUserinfo ? body : userIn(options, body);
  if (profile) return profile;
  const advice = isObject(body)
    ? `responseUserProp finds none in it. Its keys are: ${Object.keys(body).slice(0, 20).join(', ')}.`
    : Array.isArray(body)
      ? 'It is a list. Set responseUserProp to where the user is.'
      : "It is empty, or a page. Check profileUrl, baseUrl and a dev server's proxy.";
  throw new AuthError('config', `The profile's reply holds no user. ${advice}`, { body });
}
