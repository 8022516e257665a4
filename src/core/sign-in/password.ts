import type { Guard, Redirect } from '../access/guard.js';
import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Backend } from '../http/backend.js';
import { isObject } from '../json.js';
import { hasExpired } from '../session/lifetime.js';
import type { Session } from '../session/session.js';
import type { Exchange } from './exchange.js';
import type { SignIns } from './sign-ins.js';

export interface LoginOptions {
  /** False keeps the session to this tab. */
  remember?: boolean;
  redirect?: Redirect;
  signal?: AbortSignal;
}

/** Posts credentials to the backend: an object, or a form that is encoded already. */
export type SubmitCredentials = (
  way: 'login' | 'signup',
  credentials: unknown,
  options?: LoginOptions,
) => Promise<unknown>;

export function createPasswordSignIn(
  { options, events }: Context,
  {
    session,
    backend,
    exchange,
    signIns,
    guard,
  }: { session: Session; backend: Backend; exchange: Exchange; signIns: SignIns; guard: Guard },
): SubmitCredentials {
  return async (way, body, { remember, redirect, signal } = {}) => {
    if (typeof body !== 'string' && !isObject(body))
      throw new AuthError('config', `${way} takes its fields as strings, or as one object.`);
    const complete = signIns.begin(way);
    const present = session.get();
    const reply = await backend.call(options[`${way}Url`], {
      method: 'POST',
      body,
      format: typeof body === 'string' ? 'form' : way === 'login' ? options.requestFormat : 'json',
      // Some backends refuse even a login that carries a stale token.
      token: present && !hasExpired(present) ? present.accessToken : undefined,
      freshCsrf: true,
      signal,
    });
    if (way === 'login' || options.loginOnSignup)
      return complete(await exchange.read(reply, signal), { remember, redirect });
    events.publish('auth:signup', reply.body);
    guard.afterSignup(redirect);
    return reply.body;
  };
}
