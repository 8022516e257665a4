// Whether a long-lived page slows down or leaks.
import { withApps } from './apps.js';
import { FLAT_BYTES, footprint } from './heap.js';
import { AURELIA_PLUGINS, OURS } from './libraries.js';
import { figuresOf } from './report.js';

const BATCH = { requests: 10_000, logins: 1000 };
const TIMES = 10;
/** Ten times the work may take this many times as long, which leaves room for noise. */
const LINEAR = 15;

async function growthOf({ context, page }) {
  const devTools = await context.newCDPSession(page);
  const work = (times) =>
    page.evaluate((batch) => window.loops.use(batch), {
      requests: BATCH.requests * times,
      logins: BATCH.logins * times,
    });
  // A warm-up, or compiling would slow the first run and flatter the second.
  await work(1);
  const small = await work(1);
  const before = await footprint(devTools);
  const large = await work(TIMES);
  const after = await footprint(devTools);
  return { small, large, bytes: after.bytes - before.bytes, listeners: after.listeners - before.listeners };
}

const signed = (number) => (number < 0 ? '' : '+') + number.toLocaleString('en');

export async function measureGrowth(browser) {
  const growth = {};
  for (const name of AURELIA_PLUGINS) growth[name] = await withApps(browser, [name], (apps) => growthOf(apps[name]));
  const ours = growth[OURS];
  return [
    {
      measure: '10,000 requests and 1,000 logins and logouts, then ten times as many',
      target: 'time grows linearly',
      figures: figuresOf(
        growth,
        ({ small, large }) => `${(small / 1000).toFixed(2)} s, then ${(large / small).toFixed(1)} times that`,
      ),
      met: ours.large / ours.small <= LINEAR,
    },
    {
      measure: 'JavaScript heap / listeners, over that second run',
      target: 'flat',
      figures: figuresOf(
        growth,
        ({ bytes, listeners }) => `${signed(Math.round(bytes / 1000) || 0)} KB / ${signed(listeners)}`,
      ),
      met: ours.bytes <= FLAT_BYTES && ours.listeners <= 0,
    },
  ];
}
