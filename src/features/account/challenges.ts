import type { Challenge } from '../../core/base/events.js';
import { startTimer } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { findTokens, type Reply } from '../../core/session/tokens.js';
import type { SignIn } from '../../core/sign-in/sign-in.js';
import type { Fields } from './step-options.js';

/** A sign-in that waits for a code. It lives in memory alone, since it may hold a password or a half-way token. */
export type Waiting = { signIn: SignIn } & (
  | { kind: 'twoFactor'; credentials: Fields; replies: { login: Fields; send?: Fields } }
  | { kind: 'emailCode'; email: string; replies: { send?: Fields } }
);

/** The one challenge that an app can have at a time. */
export interface Challenges {
  current(): Waiting | undefined;
  /** Shows and publishes a challenge, in place of any other. `reply` asked for it. */
  open(waiting: Waiting, reply: Reply): Challenge;
  end(): void;
  /** Aborts at the next `end`, whether or not there is a challenge by then. */
  signal(): AbortSignal;
}

/** A view may print the body, and a subscriber may log it. */
function withoutTokens(reply: Reply, { options }: Core): unknown {
  const { accessToken, idToken, refreshToken } = findTokens(reply, options) ?? {};
  const isToken = (key: string, value: unknown): boolean =>
    typeof value === 'string' && (/token$/i.test(key) || [accessToken, idToken, refreshToken].includes(value));
  return JSON.parse(JSON.stringify(reply.body, (key, value) => (isToken(key, value) ? undefined : value)) ?? 'null');
}

/** `show` gets each change, before any event about it goes out. */
export function createChallenges(core: Core, show: (challenge: Challenge | null) => void): Challenges {
  const { options, events, session, lifetime } = core;
  let waiting: Waiting | undefined;
  let deadline = 0;
  let life = new AbortController();

  function end(): void {
    if (waiting) show(null);
    waiting = undefined;
    life.abort();
    life = new AbortController();
  }

  // The order of sign-ins knows only this tab's.
  session.watch(({ kind, tab }) => kind === 'began' && tab === 'other' && end(), lifetime);
  lifetime.addEventListener('abort', end);

  return {
    end,
    signal: () => life.signal,
    current() {
      // A timer stands still while the device sleeps.
      if (waiting && Date.now() >= deadline) end();
      return waiting;
    },
    open(next, reply) {
      end();
      const { signal } = life;
      const lifeMs = options.signInTimeoutSeconds * 1000;
      const timer = startTimer(end, lifeMs);
      signal.addEventListener('abort', () => clearTimeout(timer));
      next.signIn.superseded.addEventListener('abort', end, { signal });
      next.signIn.signal.addEventListener('abort', end, { signal });
      waiting = next;
      deadline = Date.now() + lifeMs;

      const challenge = { kind: next.kind, body: withoutTokens(reply, core) };
      show(challenge);
      events.publish('auth:challenge', challenge);
      return challenge;
    },
  };
}
