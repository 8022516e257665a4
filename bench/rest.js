// What a signed-in app does when it starts, and when nobody uses it.
import { sleep } from '../test/support/waiting.js';
import { withApps } from './apps.js';
import { LIBRARIES, OURS } from './libraries.js';
import { figuresOf } from './report.js';

const START_UP_MS = 1000;
const IDLE_SECONDS = 12;

async function observe({ context, page, checkSignedIn }) {
  const ownFiles = ['/', '/probe.js', '/app.js'];
  let requests = 0;
  context.on('request', (request) => {
    requests += Number(!ownFiles.includes(new URL(request.url()).pathname));
  });
  await page.reload();
  await page.evaluate(() => window.started);
  await checkSignedIn();
  await sleep(START_UP_MS);
  const [atStart, before] = [requests, await page.evaluate(() => window.probe.timers())];
  await sleep(IDLE_SECONDS * 1000);
  const { pending, fired } = await page.evaluate(() => window.probe.timers());
  return { atStart, pending, wakeUps: fired - before.fired, whileIdle: requests - atStart };
}

export const measureRest = (browser) =>
  withApps(browser, LIBRARIES, async (apps) => {
    const seen = Object.fromEntries(
      await Promise.all(LIBRARIES.map(async (name) => [name, await observe(apps[name])])),
    );
    const ours = seen[OURS];
    return [
      {
        measure: 'Requests at start-up with a valid token',
        target: 'none',
        figures: figuresOf(seen, ({ atStart }) => atStart),
        met: ours.atStart === 0,
      },
      {
        measure: `Idle for ${IDLE_SECONDS} s: timers / wake-ups / requests`,
        target: 'one timer at most, no polling',
        figures: figuresOf(seen, ({ pending, wakeUps, whileIdle }) => `${pending} / ${wakeUps} / ${whileIdle}`),
        met: ours.pending <= 1 && ours.wakeUps === 0 && ours.whileIdle === 0,
      },
    ];
  });
