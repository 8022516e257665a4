// WebKit throws at the 101st write to the history in 10 s. The router's specs write faster than any user does.
import { sleep } from './waiting.js';

const LIMIT = 100;
const SPAN_MS = 10_100;
const ROOM = 30;

// Taken now, since a spec may replace the clock.
const now = performance.now.bind(performance);
const writtenAt = [];

/** Waits until 30 more writes are allowed. A spec that makes more calls it on the way. Other engines never wait. */
export async function roomInHistory() {
  const mustBeOld = writtenAt.at(ROOM - LIMIT) ?? -Infinity;
  const wait = mustBeOld + SPAN_MS - now();
  if (wait > 0) await sleep(wait);
}

/** Counts the page's writes from now on, and makes each spec wait for room. */
export function obeyHistoryLimit() {
  for (const method of ['pushState', 'replaceState']) {
    History.prototype[method] = new Proxy(History.prototype[method], {
      apply(...call) {
        writtenAt.push(now());
        return Reflect.apply(...call);
      },
    });
  }
  beforeEach(roomInHistory);
}
