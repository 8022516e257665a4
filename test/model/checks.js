// The seven rules, as checks that run after every step. None may flag what the design allows, or what no page could know.
import { namesUsers, usesCookie } from './features.js';
import {
  hadTrouble,
  isAnothers,
  isKnowable,
  owedTo,
  rulesOut,
  wasBeyondReach,
  wasCookieUnseen,
  wasLate,
} from './judgement.js';
import { appTabs } from './world.js';

export const START_MS = 3000;
/** The default of `signInTimeoutSeconds`. */
const WAITING_MS = 600_000;

const isGated = ({ name }) => name === 'orders';
const pagesInSight = ({ view }) => (view.isCovered ? [] : (view.pages ?? []));
const newCalls = ({ calls, step }) => calls.filter(({ arrivedAt }) => arrivedAt === step);
const hasSpentStart = ({ now }, { view }) => now - view.loadedAt >= START_MS;

function pageOfAnother(world, tab, isWanted) {
  const page = pagesInSight(tab)
    .filter(isWanted)
    .find(({ visit }) => isAnothers(world, tab.session, world.pageOwners.get(visit)));
  return (
    page && `still shows the page "${page.name}" of ${world.pageOwners.get(page.visit).user} to ${tab.session.user}`
  );
}

/** At the end, each tab that is owed a session sends a last request. */
function lostSession(world, tab, { afterLogout }) {
  const session = tab.lastRequest && owedTo(world, tab);
  if (!session || world.calls.some((call) => call.sends === tab.lastRequest && call.session?.user === session.user))
    return undefined;
  const wasUnderWay = ({ kind, trouble, arrivedAt }) => kind === 'logout' && trouble && arrivedAt <= session.openedAt;
  if (world.calls.some((call) => wasUnderWay(call) && wasBeyondReach(world, call, session))) return undefined;
  return world.calls.some(wasUnderWay) === afterLogout && `has lost the session of ${session.user}`;
}

/** Each check has a `rule`, and gives a fault's description for a `tab` of the app, a new `call`, or the `whole` world. */
export const CHECKS = {
  request: {
    rule: 1,
    call(world, call) {
      const begunIn = call.sends?.for;
      if (wasCookieUnseen(world, call)) return undefined;
      return isAnothers(world, call.session, begunIn) && `a request of ${begunIn.user} arrived as ${call.session.user}`;
    },
  },
  // Where the app cannot tell who is back, it must send nothing. Only a late reply can make it wrong about a cookie.
  'waiting request': {
    rule: 1,
    call(world, { sends, session, kind }) {
      const hasWaited = kind === 'api' && sends?.waitsOn && sends.madeAt < world.step;
      if (!hasWaited || !session || !sends.for || (usesCookie(world.mix) && wasLate(world))) return undefined;
      return (
        session.user !== sends.for.user && `a request that waited for ${sends.for.user} arrived as ${session.user}`
      );
    },
  },
  'request twice': {
    rule: 1,
    whole({ calls }) {
      const done = calls.filter(({ isCarriedOut, sends }) => isCarriedOut && sends);
      return new Set(done.map(({ sends }) => sends)).size < done.length && 'a request was carried out twice';
    },
  },
  link: {
    rule: 1,
    call(world, { exchanges: attempt, session }) {
      if (!attempt || !session) return undefined;
      // A tab can be signed out while the browser's cookie lives on, through no fault of its own.
      if (!attempt.from && hadTrouble(world, 'profile', 'refresh', 'logout')) return undefined;
      const isWrong = attempt.from
        ? isAnothers(world, session, attempt.from)
        : session.user !== attempt.user && isKnowable(world, session);
      return isWrong && `a provider's account was linked to ${session.user}, who had not asked for that`;
    },
  },
  'open page': {
    rule: 1,
    tab(world, tab) {
      // A sign-in navigates once its profile is there, and the login page is where one user gives way to the next.
      const isLoading = world.mix.loadUser && world.held.some(({ call }) => ['profile', 'refresh'].includes(call.kind));
      return !isLoading && pageOfAnother(world, tab, (page) => !isGated(page) && page.name !== 'login');
    },
  },
  profile: {
    rule: 1,
    tab(world, { session, view }) {
      const shown = world.secrets.get(view.profile)?.session;
      if (!session) return shown && `has the profile of ${shown.user} with nobody signed in`;
      return isAnothers(world, shown, session) && `has the profile of ${shown.user} in the session of ${session.user}`;
    },
  },
  'change of account': {
    rule: 1,
    tab(world, tab) {
      const { session, had, view } = tab;
      const isLateReply = (call) =>
        call.tab === tab && call.releasedAt === world.step && call.tokens?.access_token === view.credential;
      const isTaken = isAnothers(world, session, had) && world.calls.some(isLateReply);
      return isTaken && `took the tokens of a change by ${session.user} into the session of ${had.user}`;
    },
  },
  challenge: {
    rule: 1,
    tab(world, tab) {
      const { session, view, had } = tab;
      const asked = world.calls.findLast((call) => call.tab === tab && call.kind === 'signIn');
      const isOlder = asked && Math.max(asked.arrivedAt, asked.releasedAt ?? 0) < world.step && !asked.answers;
      const isKept = view.isAskedForCode && isOlder && isAnothers(world, session, had);
      return isKept && `still asks for a code from before ${session.user} signed in`;
    },
  },
  'step-up': {
    rule: 1,
    tab(world, { session, had }) {
      const isOvertaken = session?.attempt.stepsUp && session.seenAt === world.step && had !== session;
      return (
        isOvertaken &&
        isAnothers(world, had, session.attempt.from) &&
        `finished a step-up of ${session.attempt.from.user} in the session of ${had.user}`
      );
    },
  },

  'signed in after logout': {
    rule: 2,
    tab(world, tab) {
      const logout = tab.session && world.logouts.find((each) => rulesOut(world, each, tab, tab.session));
      return (
        logout && `is signed in as ${tab.session.user} by a sign-in from before the logout in step ${logout.madeAt}`
      );
    },
  },
  'signed in after idle time': {
    rule: 2,
    tab: (_, { session }) => session?.idledAt && `is signed in as ${session.user}, whose idle time has run out`,
  },
  'request after idle time': {
    rule: 2,
    call(world, { url, session, documentId }) {
      // Only the server can drop a cookie, and a page can only wait for the logout that it has sent itself.
      const isLeftOver = world.calls.some(
        (call) =>
          call.kind === 'logout' && call.trouble && (call.documentId !== documentId || call.trouble === 'failed'),
      );
      const isUsed =
        url.pathname === '/api/start' && session?.idledAt === world.restartedAt && session?.idledAt && !isLeftOver;
      return isUsed && `a request at page load arrived as ${session.user}, whose idle time had run out`;
    },
  },
  'profile after logout': {
    rule: 2,
    tab({ logouts }, { view }) {
      const left = logouts.find(
        ({ session }) => session && `${view.stored} ${view.storedInTab}`.includes(session.ticket),
      );
      return left && `finds the profile of ${left.session.user} in storage after their logout`;
    },
  },
  'link turned sign-in': {
    rule: 2,
    call: ({ mix }, { exchanges, hasToken }) =>
      exchanges?.links && !hasToken && mix.session !== 'cookie' && 'a link was sent with no session, as a sign-in',
  },

  'sign-in after logout': { rule: 3, tab: (world, tab) => lostSession(world, tab, { afterLogout: true }) },
  'failed logout': {
    rule: 3,
    tab({ isOver, logouts, calls }, { view }) {
      const isUntold = ({ session, madeAt, view: then }) =>
        session?.isAlive &&
        then.documentId === view.documentId &&
        then.failures === view.failures &&
        !calls.some(({ kind, isCarriedOut, arrivedAt }) => kind === 'logout' && isCarriedOut && arrivedAt >= madeAt);
      return isOver && logouts.some(isUntold) && 'has not reported a logout that the server did not carry out';
    },
  },

  'stored for the next visitor': {
    rule: 4,
    tab({ secrets }, { view }) {
      const [, left] =
        [...secrets].find(
          ([secret, { session }]) => session.attempt.remember === false && view.stored.includes(secret),
        ) ?? [];
      return left && `finds in localStorage the session of ${left.session.user}, who asked not to be remembered`;
    },
  },
  'next visitor': {
    rule: 4,
    tab({ mix, restartedAt, step, attempts }, { session }) {
      // The server says how long its cookie lives, and single sign-on is there to take up the provider's.
      if (restartedAt !== step || !session || usesCookie(mix) || mix.singleSignOn) return undefined;
      const own = attempts.filter(({ tab }) => tab);
      const isUnwanted = session.attempt.isSilent
        ? own.every(({ remember }) => remember === false)
        : session.attempt.remember === false;
      return isUnwanted && `signs the next visitor in as ${session.user}`;
    },
  },

  'gated page': {
    rule: 5,
    tab(world, tab) {
      if (tab.session) return pageOfAnother(world, tab, isGated);
      return pagesInSight(tab).some(isGated) && 'shows a gated page with nobody signed in';
    },
  },

  'damaged session': { rule: 6, tab: (world, tab) => lostSession(world, tab, { afterLogout: false }) },

  start: {
    rule: 7,
    tab(world, tab) {
      // Aurelia 1 shows no shell before its first page, and a gated one may wait.
      // The login page sends a user who is signed in on to that one.
      const waitsAtGate = tab.view.route === 'orders' || (tab.view.route === 'login' && tab.session);
      const isBlank = !tab.hasShownPage && !waitsAtGate;
      return isBlank && hasSpentStart(world, tab) && 'is blank 3 s after it was loaded';
    },
  },
  'gated route waits': {
    rule: 7,
    tab(world, tab) {
      const isAsking = world.held.some(({ call }) => call.documentId === tab.view.documentId && call.kind !== 'api');
      const hasGivenUp =
        isAsking && !tab.session && tab.view.route === 'login' && world.now - tab.view.loadedAt < 2 * START_MS;
      return (
        hasGivenUp &&
        tab.wanted === 'orders' &&
        owedTo(world, tab) &&
        'went to the login page while its session was being restored'
      );
    },
  },
  'late single sign-on': {
    rule: 7,
    tab: ({ mix }, { view }) =>
      mix.storage !== 'memory' &&
      view.signOnAfterMs > START_MS &&
      `left for single sign-on after ${view.signOnAfterMs} ms`,
  },

  'work kept': {
    rule: 'again',
    tab(world, tab) {
      const { hadHidden, session, view } = tab;
      const isCalm = !world.held.length && !newCalls(world).some(({ trouble }) => trouble);
      if (!hadHidden || session?.user !== hadHidden.user || !namesUsers(world.mix) || !isCalm) return undefined;
      if (view.isCovered || view.pages[0]?.visit !== hadHidden.visit)
        return `has not given ${session.user} their page back`;
      const isSettled = (request) =>
        world.calls.some((call) => call.sends === request && (call.isCarriedOut || call.trouble));
      const isDue = (request) => request.waitsOn === hadHidden.visit && world.now - request.time < WAITING_MS;
      const isLost =
        !view.prompt && world.requests.some((request) => isDue(request) && !request.isDemand && !isSettled(request));
      return isLost && `has not sent a request that waited for ${session.user}`;
    },
  },
  'prompt after logout': {
    rule: 'again',
    tab(world, tab) {
      const isTold = ({ madeAt, tab: from }) => madeAt === world.step && (from === tab || usesCookie(world.mix));
      return tab.view.prompt && world.logouts.some(isTold) && 'still asks for its user after a logout';
    },
  },
};

/** The faults that the world shows now, each as { rule, check, text }. */
export function faultsIn(world) {
  return Object.entries(CHECKS).flatMap(([check, { rule, tab, call, whole }]) => {
    const inTab = (each) => {
      const text = tab?.(world, each);
      return text && `tab ${each.number} ${text}`;
    };
    const texts = [...appTabs(world).map(inTab), ...newCalls(world).map((each) => call?.(world, each)), whole?.(world)];
    const text = texts.find(Boolean);
    return text ? { rule, check, text } : [];
  });
}
