// While the user is at the provider, other tabs go on. This tells a returning sign-in what it has missed.
import type { Core } from '../../core/core.js';
import { compareUsers, type Identity } from '../../core/session/identity.js';
import { tether } from '../../core/session/tethers.js';
import type { SignInPlan } from '../../core/sign-in/sign-in.js';

/** What a sign-in notes as it leaves. One that an earlier release began has only `sessionId`. */
export interface Absence {
  /** The session that it is made for, and that session's user. */
  sessionId?: string;
  user?: Identity;
  /** Other tabs can tell it of a logout and of a new session. */
  isTied?: boolean;
}

export interface Missed {
  logout: boolean;
  /** A session has begun or ended. Undefined if that cannot be told. */
  change?: boolean;
}

export function beginAbsence({ options, session, keeperOf }: Core, state: string, deadline: number): Absence {
  const record = session.get();
  const isTied =
    keeperOf(record).scope === 'browser' &&
    tether(options, 'logout', state).tie(deadline) &&
    tether(options, 'session', state).tie(deadline);
  return { isTied, ...(record && { sessionId: record.id, user: session.identity() }) };
}

export function endAbsence({ options }: Core, { state, isTied }: Absence & { state: string }): Missed {
  const [logout, change] = (['logout', 'session'] as const).map((kind) => {
    const own = tether(options, kind, state);
    const isCut = !own.holds();
    own.untie();
    return isCut;
  });
  return isTied ? { logout: Boolean(logout), change } : { logout: false };
}

/** Whether a sign-in that was made for one user, or for there being none, finds that still so. */
export function isSameUser(
  { session }: Core,
  { sessionId, user }: Absence,
  missed: Missed,
  { links }: SignInPlan,
): boolean {
  const present = session.get();
  if (present?.id === sessionId) return true;
  // A step-up brings its own tokens, and a session in memory has ended with the page.
  if (!present) return !links && !missed.change;
  const identity = session.identity();
  const likeness = user && identity && compareUsers(user, identity);
  // A restore gives the session a new id.
  return likeness === 'same' || (likeness === 'unknown' && missed.change === false);
}
