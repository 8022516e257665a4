import type { Destinations } from '../access/destinations.js';
import { AuthError } from '../base/auth-error.js';
import { meaningOf } from '../base/failure.js';
import { isObject } from '../base/json.js';
import { anySignal } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { Backend } from '../http/backend.js';
import { liveBearerToken } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { BeginSignIn, LoginOptions } from './sign-in.js';

/** Posts credentials to the backend: an object, or a form that is encoded already. */
export type SubmitCredentials = (
  way: 'login' | 'signup',
  credentials: unknown,
  options?: LoginOptions | null,
) => Promise<unknown>;

interface Parts {
  session: Session;
  backend: Backend;
  destinations: Destinations;
  beginSignIn: BeginSignIn;
}

export function createSubmitCredentials({ options, events, warn }: Context, parts: Parts): SubmitCredentials {
  const { session, backend, destinations, beginSignIn } = parts;

  return async (way, credentials, given) => {
    if (typeof credentials !== 'string' && !isObject(credentials)) {
      throw new AuthError('config', `${way} takes its fields as strings, or as one object.`);
    }
    const { remember, redirect, signal, onSignedOut, ...others } = given ?? {};
    if (Object.keys(others).length) warn(`${way} ignores any options but { remember, redirect, signal }.`);
    const url = options[`${way}Url`];
    if (url === false) throw new AuthError('config', 'signupUrl is false, so the backend has no signup.');
    const signIn = beginSignIn({ way, credentials, remember, redirect, signal });
    const objectFormat = way === 'login' ? options.requestFormat : 'json';
    const reply = await backend.send(url, {
      method: 'POST',
      body: credentials,
      format: typeof credentials === 'string' ? 'form' : objectFormat,
      // Some backends refuse even a login that carries a stale token.
      token: liveBearerToken(session.get()),
      signsIn: true,
      signal: anySignal(signal, signIn.signal),
    });
    let isUnverified = false;
    try {
      if (way === 'login' || options.loginOnSignup) return signIn.complete(await signIn.read(reply));
      signIn.accept(reply);
    } catch (error) {
      // Some backends make the account, and then refuse its session until the address is confirmed.
      isUnverified = way === 'signup' && (error as AuthError).reason === 'unverified';
      if (!isUnverified) throw error;
    }
    events.publish('auth:signup', reply.body);
    const onward =
      onSignedOut?.({ isUnverified, mayBeTaken: meaningOf(reply.response)?.reason === 'unverified' }) ?? redirect;
    // An app that expects a session has chosen no page for a signup without one.
    if (!options.loginOnSignup) destinations.go(destinations.of(onward, options.signupRedirect));
    return reply.body;
  };
}
