// A page that is gated by a role from the profile, on a slow network.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { Reply, startSite } from '../test/support/site.js';
import { sleep } from '../test/support/waiting.js';
import { appScript } from './apps.js';
import { OURS } from './libraries.js';
import { figuresOf } from './report.js';
import { interleaved, withSpread } from './rounds.js';

const NAMES = [OURS, 'aurelia-auth'];
const LATENCY_MS = 200;
const TABS = 32;
/** Longer than tabs share a profile that one of them has just got. */
const QUIET_MS = 11_000;

async function startApp(browser, name) {
  const site = await startSite();
  const token = randomUUID();
  const slowly = (answer) => (request) => sleep(LATENCY_MS).then(() => answer(request));
  const headers = { 'content-type': 'text/javascript', 'cache-control': 'max-age=86400' };
  site.on('GET /', '<!doctype html><link rel="icon" href="data:,"><main></main><script src="/app.js"></script>');
  site.on('GET /app.js', new Reply(200, await appScript(`gated-${name}`), headers));
  site.on(
    'POST /auth/login',
    slowly(() => ({ access_token: token })),
  );
  const profile = slowly(({ headers: { authorization } }) =>
    authorization === `Bearer ${token}` ? { id: 1, roles: ['admin'] } : new Reply(401),
  );
  site.on('GET /auth/me', profile);

  const context = await browser.newContext();
  context.setDefaultTimeout(120_000);
  async function open(path) {
    const tab = await context.newPage();
    await tab.goto(site.url + path);
    return tab;
  }
  const first = await open('/');
  await first.evaluate(() => window.start().then(() => window.auth.login('demo@example.com', 'demo')));
  await first.close();
  return { name, site, profile, context, open, tab: await open('/#/admin') };
}

async function reload({ name, tab }) {
  await tab.reload();
  const { ms, heading } = await tab.evaluate(() => window.start());
  assert.equal(heading, 'For admins', `${name} did not show the page.`);
  return ms;
}

/** Whether the page stays away while the server keeps its profile back. */
async function waitsForProfile(app) {
  await sleep(QUIET_MS);
  let answer;
  const released = new Promise((resolve) => (answer = resolve));
  app.site.on('GET /auth/me', (request) => released.then(() => app.profile(request)));
  const shown = reload(app);
  const waits = await Promise.race([shown.then(() => false), sleep(5000).then(() => true)]);
  answer();
  await shown;
  return waits;
}

async function profileRequestsOfTabs({ name, site, open }) {
  const tabs = [];
  while (tabs.length < TABS) tabs.push(await open('/#/admin'));
  await sleep(QUIET_MS);
  const before = site.asked('GET /auth/me').length;
  for (const { heading } of await Promise.all(tabs.map((tab) => tab.evaluate(() => window.start()))))
    assert.equal(heading, 'For admins', `A tab of ${name} did not show the page.`);
  await sleep(10 * LATENCY_MS);
  const count = site.asked('GET /auth/me').length - before;
  await Promise.all(tabs.map((tab) => tab.close()));
  return count;
}

export async function measureUser(browser) {
  const [apps, waits, requests] = [{}, {}, {}];
  for (const name of NAMES) apps[name] = await startApp(browser, name);
  const times = await interleaved(NAMES, { warmUp: 2, rounds: 15 }, (name) => reload(apps[name]));
  for (const [name, app] of Object.entries(apps)) {
    waits[name] = await waitsForProfile(app);
    requests[name] = await profileRequestsOfTabs(app);
    await app.context.close();
    app.site.close();
  }
  return [
    {
      measure: `Reload of a page gated by a role, with ${LATENCY_MS} ms added to each request`,
      figures: figuresOf(times, withSpread('ms')),
      ratio: times[OURS].median / times['aurelia-auth'].median,
    },
    {
      measure: 'That page waits for a request',
      target: 'no',
      figures: figuresOf(waits, (each) => (each ? 'yes' : 'no')),
      met: !waits[OURS],
    },
    {
      measure: `Profile requests when ${TABS} tabs load it together`,
      target: '1',
      figures: requests,
      met: requests[OURS] === 1,
    },
  ];
}
