// What a tab can know, which sessions it shares, and which it is owed. In doubt, each answer favours the plugin.
import { hasNamedTokens, isOpenId, usesCookie } from './features.js';

export const hadTrouble = ({ calls }, ...kinds) => calls.some(({ kind, trouble }) => trouble && kinds.includes(kind));

/** Whether a call that was held has gone on in this step. */
export const wasLate = ({ calls, step }) => calls.some(({ releasedAt }) => releasedAt === step);

/** The default of `requestTimeoutSeconds`. */
const TIMEOUT_MS = 30_000;

/**
 * Whether a logout's reply came after a sign-in that no page could have held back for it. The browser lets such a call
 * outlive its page and its time-out, and tells nobody when it ends.
 */
export function wasBeyondReach({ tabs, calls }, logout, { openedAt, attempt }) {
  const signIn = calls.findLast(({ kind, arrivedAt }) => kind === 'signIn' && arrivedAt === openedAt);
  const isLeft = !tabs.some(({ isOpen, view }) => isOpen && view.documentId === logout.documentId);
  return logout.releasedAt >= attempt.begunAt && (isLeft || signIn?.time - logout.time >= TIMEOUT_MS);
}

/** Whether every tab has this session, for certain. */
function isShared({ mix }, { attempt }) {
  return usesCookie(mix) || (mix.storage !== 'sessionStorage' && attempt.remember === true);
}

/** Whether it may be the whole browser's. A provider that can restore a session keeps it in a cookie. */
function mayBeShared({ mix }, { attempt }) {
  const isRestorable = isOpenId(mix) && (mix.singleSignOn || mix.storage === 'memory');
  return usesCookie(mix) || isRestorable || (mix.storage !== 'sessionStorage' && attempt.remember !== false);
}

/** Whether the app had the means to know that the browser's cookie has become this session's. */
export function isKnowable(world, session) {
  const { mix } = world;
  if (!usesCookie(mix)) return true;
  const isOwn = Boolean(session.attempt.tab);
  // Each token that a refresh cookie brings names its user, but a cookie session takes a look at the profile.
  if (mix.session === 'refreshCookie') return hasNamedTokens(mix) || isOwn;
  return (mix.naming !== 'opaque' && Boolean(session.seenAt)) || (isOwn && !hadTrouble(world, 'profile'));
}

/** Whether a call went out with a cookie from the server's own page, before any profile had shown whose that is. */
export function wasCookieUnseen({ mix, calls }, call) {
  const { session } = call;
  const isProfile = (each) => each.kind === 'profile' && each.session === session;
  return (
    mix.session === 'cookie' && session && !session.attempt.tab && !calls.slice(0, calls.indexOf(call)).some(isProfile)
  );
}

/** Whether the session is another user's than the one that something was begun in, and the app could tell. */
export const isAnothers = (world, session, begunIn) =>
  session && begunIn && session.user !== begunIn.user && isKnowable(world, session) && isKnowable(world, begunIn);

/** Whether a logout has ruled out that this tab has this session. */
export function rulesOut(world, logout, tab, session) {
  const { attempt } = session;
  if (attempt.begunAt > logout.madeAt) return false;
  // Nothing tells whether another user's sign-in on the server's own page came before the logout or after it.
  const wasUnseen = !attempt.tab && !(session.seenAt < logout.madeAt) && session.user !== logout.session?.user;
  if (usesCookie(world.mix) && wasUnseen) return false;
  if (usesCookie(world.mix) || session === logout.session) return true;
  if (tab === logout.tab && (attempt.tab === tab || attempt.isSilent)) return true;
  // A tab that had a session of its own did not share the one that has ended.
  const own = logout.sessions.get(attempt.tab);
  return logout.session && [logout.session, session, own ?? session].every((each) => isShared(world, each));
}

const startOf = ({ attempt, openedAt }) => (attempt.isSilent ? openedAt : attempt.begunAt);

function hasLoggedOut(world, session, tab) {
  const isReached = (logout) => logout.tab === tab || logout.session === session || mayBeShared(world, session);
  const begunAt = startOf(session);
  // The reply to the end of a tab's own session is a logout, if the tab still has that session.
  const isEnding = (call) => call.endsOwn && call.tab !== tab && (call.releasedAt ?? call.arrivedAt) >= begunAt;
  return world.calls.some(isEnding) || world.logouts.some((logout) => logout.madeAt >= begunAt && isReached(logout));
}

/** Whether another sign-in may have taken the session's place, however late its replies came. */
function mayBeReplaced(world, session, tab) {
  const begunAt = startOf(session);
  const cameLate = ({ tab: from }) =>
    world.calls.some((call) => call.kind !== 'logout' && (!from || call.tab === from) && call.releasedAt >= begunAt);
  return world.sessions.some(
    (other) =>
      other !== session &&
      (other.attempt.tab === tab || mayBeShared(world, session)) &&
      (other.openedAt >= begunAt || cameLate(other.attempt)),
  );
}

/** The session that a tab has had, if nothing has happened that may end it. */
export function owedTo(world, tab) {
  const session = tab.session ?? tab.had;
  if (!session || session.mayEnd || world.hangingDocuments.has(tab.view.documentId)) return undefined;
  // A logout that is sent again cannot tell a cookie from the server's own page from the one that it was meant for.
  if (usesCookie(world.mix) && !session.attempt.tab) return undefined;
  return hasLoggedOut(world, session, tab) || mayBeReplaced(world, session, tab) ? undefined : session;
}
