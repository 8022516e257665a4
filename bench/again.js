// What a page holds that goes on polling while its user is away.
import { Reply, startSite } from '../test/support/site.js';
import { appScript } from './apps.js';
import { FLAT_BYTES, footprint } from './heap.js';
import { OURS } from './libraries.js';

const POLLS = 10_000;

export async function measureAgain(browser) {
  const site = await startSite();
  site.on('GET /', '<!doctype html><link rel="icon" href="data:,"><main></main><script src="/app.js"></script>');
  site.on('GET /app.js', new Reply(200, await appScript('polling'), { 'content-type': 'text/javascript' }));
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.goto(site.url);
  const devTools = await context.newCDPSession(page);
  async function afterPolls(times) {
    await page.evaluate((count) => window.started.then(() => window.poll(count)), times);
    return (await footprint(devTools)).bytes;
  }
  // The first ones end the session and fill the room.
  const before = await afterPolls(1000);
  const bytes = (await afterPolls(POLLS)) - before;
  const { waiting } = await page.evaluate(() => window.counts);
  await context.close();
  site.close();
  return [
    {
      measure: `${POLLS.toLocaleString('en')} requests while the user is away: held / heap growth`,
      target: '100, and flat',
      figures: { [OURS]: `${waiting} / ${Math.round(bytes / 1000)} KB` },
      met: waiting === 100 && bytes <= FLAT_BYTES,
    },
  ];
}
