// Brings all tabs to rest, and moves their clock.
import { until } from '../../support/waiting.js';

/** A timer that is due this soon belongs to the step that set it. */
const SHORT_MS = 200;
/** A page that polls never runs out of timers. */
const MOST_TIMERS = 12;
const MOST_ROUNDS = 500;

const openTabs = ({ tabs }) => tabs.filter(({ isOpen }) => isOpen);
const sum = (views, key) => views.reduce((total, { locks }) => total + locks[key], 0);
const nextTimerAt = (world) => Math.min(...openTabs(world).map(({ view }) => view.nextTimerAt));

/** What a window shows once it is at rest, in this document or a later one. */
export const lookAt = (window, news = {}) =>
  until(() => window.run((given) => window.probe?.look(given), news), 60_000);

/** A lock that was let go, or whose page is gone, reaches the next tab a little later. */
function isLockOnItsWay(views) {
  const browser = views.find(({ locks }) => locks.waiting)?.locks;
  return (
    browser && (browser.heldInBrowser !== sum(views, 'held') || browser.waitingInBrowser !== sum(views, 'waiting'))
  );
}

async function exchangeNews(world) {
  const tabs = openTabs(world);
  let marks = [];
  let owed = [];
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const views = await Promise.all(
      tabs.map(({ window, view }, index) =>
        lookAt(window, {
          documentId: view?.documentId,
          marks: marks.filter((mark, from) => mark && from !== index),
          owesMark: Boolean(owed[index]),
        }),
      ),
    );
    // A document that has come during this round may have missed its marks, and would wait for ever. They are sent anew.
    const hasNewDocument = tabs.some(({ view }, index) => view?.documentId !== views[index].documentId);
    tabs.forEach((tab, index) => (tab.view = views[index]));
    const sent = views.map(({ mark }) => mark);
    [marks, owed] = hasNewDocument ? [[], sent] : [sent, []];
    if (!(tabs.length > 1 && sent.some(Boolean)) && !isLockOnItsWay(views)) return;
  }
  throw new Error('The tabs never came to rest.');
}

/** Sets the clock of the server and of every tab, and rings the timers that are due by then. */
function moveTo(world, time) {
  world.now = time;
  return Promise.all(openTabs(world).map(({ window }) => window.run((now) => window.probe?.moveTo(now), time)));
}

async function ringUntil(world, end) {
  for (let rung = 0; rung < MOST_TIMERS && nextTimerAt(world) <= end; rung += 1) {
    await moveTo(world, Math.max(world.now, nextTimerAt(world)));
    await exchangeNews(world);
  }
}

/** Waits until nothing more happens without the user, the server or the clock. Each tab's `view` is then up to date. */
export async function settle(world) {
  await exchangeNews(world);
  await ringUntil(world, world.now + SHORT_MS);
}

export async function passTime(world, ms) {
  const end = world.now + ms;
  await ringUntil(world, end);
  await moveTo(world, Math.max(world.now, end));
  await settle(world);
}

/** Moves the clock a little, which is quick when no timer is due. */
export function tick(world, ms) {
  return nextTimerAt(world) > world.now + ms ? moveTo(world, world.now + ms) : passTime(world, ms);
}
