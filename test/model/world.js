// What the server and the users know of one sequence. A field that ends in `At` holds the number of a step.
import { usesCookie } from './features.js';

export const USERS = ['ada', 'bob'];

export function createWorld(mix, windows, now) {
  const world = {
    mix,
    now,
    step: 0,
    tabs: windows.map((window, number) => ({ number, window, agent: window.agent, isOpen: false })),
    /** Each sign-in, link or step-up that a user or the plugin has begun. */
    attempts: [],
    sessions: [],
    /** The session of each token, cookie and profile. */
    secrets: new Map(),
    grants: new Map(),
    logouts: [],
    /** The app's own requests, by the id in their query. */
    requests: [],
    /** Each call that has reached the server, and those that it keeps waiting. */
    calls: [],
    held: [],
    /** The trouble that the present step has in store. */
    planned: undefined,
    /** The session in which each page was first seen. */
    pageOwners: new Map(),
    hangingDocuments: new Set(),
    crashes: [],
    crash: (error) => void world.crashes.push(error),
  };
  return world;
}

/** A tab that is closed and opened again is another tab, in the same window. */
export function openTab(world, number) {
  const { window, agent } = world.tabs[number];
  return (world.tabs[number] = { number, window, agent, isOpen: true });
}

export const appTabs = ({ tabs }) => tabs.filter(({ isOpen, view }) => isOpen && view.place === 'app');

/** With no `tab`, it is a sign-in on the server's own page. `from` is the session that the tab had. */
export function beginSignIn(world, { tab, ...facts }) {
  const attempt = { id: world.attempts.length, begunAt: world.step, tab, from: tab?.session, ...facts };
  world.attempts.push(attempt);
  return attempt;
}

/** A restore or a single sign-on only carries on what a user has begun, so it is as old as the latest of that. */
export function beginSilentSignIn(world, user) {
  const asked = world.attempts.filter(({ isSilent }) => !isSilent);
  const last = asked.at(-1);
  const isSame = last?.user === user && last.session?.seenAt && !world.restartedAt;
  return beginSignIn(world, {
    user,
    isSilent: true,
    begunAt: last?.begunAt ?? 0,
    remember: isSame && last.remember === false ? false : undefined,
  });
}

export function openSession(world, attempt) {
  const { user } = attempt;
  const session = {
    user,
    attempt,
    isAlive: true,
    openedAt: world.step,
    ticket: `ticket-${world.sessions.length}-${user}`,
  };
  world.sessions.push(session);
  world.secrets.set(session.ticket, { session });
  return (attempt.session = session);
}

/** A page belongs to the session in which it was first seen. */
export function notePages({ pageOwners }, { view, session }) {
  if (!session || view.isCovered) return;
  for (const { visit } of view.pages) if (!pageOwners.has(visit)) pageOwners.set(visit, session);
}

/** Notes whom a tab's dialog waits for, which page it hides, and which of this step's requests it has kept back. */
function notePrompt(world, tab, isSameDocument) {
  const { view, session } = tab;
  const visit = view.pages?.[0]?.visit;
  tab.hadHidden = isSameDocument ? tab.hidden : undefined;
  tab.awaited = view.prompt && (view.isCovered ? world.pageOwners.get(visit) : session);
  tab.hidden = view.isCovered && !session && tab.awaited && { visit, user: tab.awaited.user };
  for (const request of world.requests)
    if (view.prompt && request.tab === tab && request.madeAt === world.step) request.waitsOn = visit;
}

/** Reads from each tab's view which session it has, and keeps the one before as `had`. */
export function takeNote(world) {
  for (const tab of world.tabs.filter(({ isOpen }) => isOpen)) {
    const { view, session, noted } = tab;
    const isSameDocument = noted === view.documentId;
    tab.noted = view.documentId;
    tab.hasShownPage = (isSameDocument && tab.hasShownPage) || view.pages?.length > 0;
    tab.session = world.secrets.get(view.credential)?.session;
    if (view.credential && !tab.session)
      throw new Error('A tab is signed in with something that the server never gave out.');
    // Tokens in memory go with their page, and only a cookie is sure to bring the session back.
    if (!isSameDocument && world.mix.storage === 'memory' && !usesCookie(world.mix)) tab.had = undefined;
    else tab.had = session ?? tab.had;
    if (tab.session) tab.session.seenAt ??= world.step;
    notePages(world, tab);
    notePrompt(world, tab, isSameDocument);
  }
}
