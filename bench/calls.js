// The calls that an app makes all the time.
import { withApps } from './apps.js';
import { AURELIA_PEERS, AURELIA_PLUGINS, LIBRARIES, OURS } from './libraries.js';
import { figuresOf } from './report.js';
import { interleaved, withSpread } from './rounds.js';

/** Long enough for the browser's timer, which counts in steps of 0.1 ms. */
const BATCH_MS = 20;

async function nanosecondsPerCall(apps, names, loop) {
  const counts = Object.fromEntries(names.map((name) => [name, 1000]));
  return interleaved(names, { warmUp: 5, rounds: 25 }, async (name) => {
    const count = counts[name];
    const ms = await apps[name].page.evaluate(([which, times]) => window.loops[which](times), [loop, count]);
    if (ms < BATCH_MS) counts[name] = Math.ceil(count * Math.min(10, (1.2 * BATCH_MS) / ms));
    return (ms * 1e6) / count;
  });
}

function row(measure, target, times, limit) {
  const ratio = times[OURS].median / Math.min(...AURELIA_PEERS.map((name) => times[name].median));
  return { measure, target, figures: figuresOf(times, withSpread('ns')), met: ratio <= limit, ratio };
}

export const measureCalls = (browser) =>
  withApps(browser, LIBRARIES, async (apps) => [
    row(
      '`isAuthenticated()`',
      '10 times as fast as the faster Aurelia peer',
      await nanosecondsPerCall(apps, LIBRARIES, 'isAuthenticated'),
      0.1,
    ),
    row(
      'Interceptor, GET with a valid token',
      'no slower than the faster Aurelia peer',
      await nanosecondsPerCall(apps, AURELIA_PLUGINS, 'interceptor'),
      1,
    ),
  ]);
