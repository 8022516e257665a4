// At a release, `node test/promises/record.js` keeps what this version stores, for every later version to open.
// To add a kind of fixture to a past release, export its commit with `git archive`, put this folder there without its
// fixtures, run this file there, and bring back only the new files.
import fs from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';
import { startServer } from '../sample/support/server.js';
import { closeSharedBrowser } from '../support/shared-browser.js';
import { APP, areas, fixedApp } from './support/app.js';
import { STATES } from './support/browser-states.js';
import { DPOP_STATES, dpopServers, OPEN_ID } from './support/dpop.js';
import { captureKeys, readDatabases } from './support/indexed-db.js';
import { addPasskey } from './support/passkey.js';
import { fixtureFile } from './support/releases.js';
import { fillSample } from './support/sample-data.js';
import { SETUPS, signalsOfPopup, signalsOfSession } from './support/tab-signals.js';

const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const folder = fixtureFile(version, '');
if (fs.existsSync(folder)) {
  console.error(`Release ${version} has its fixtures already. Raise the version in package.json first.`);
  process.exit(1);
}
fs.mkdirSync(folder, { recursive: true });

after(closeSharedBrowser);

const time = Date.now();
const write = (name, content) => fs.writeFileSync(fixtureFile(version, name), `${JSON.stringify(content, null, 2)}\n`);

test('what the browser stores', async (t) => {
  const states = {};
  for (const [name, { path: route = '/', options = {}, setup, steps }] of Object.entries(STATES)) {
    const world = await fixedApp(t, time);
    const tab = await world.open(route, options, setup);
    const facts = await steps({ world, tab, time });
    await tab.page.goto(`${APP}/blank`);
    const stored = await tab.run(areas);
    states[name] = { time, options, setup, ...facts, stored };
  }
  write('browser.json', states);
});

test('what the browser stores with DPoP', async (t) => {
  const states = {};
  for (const [name, steps] of Object.entries(DPOP_STATES)) {
    const world = await fixedApp(t, time);
    const keys = await captureKeys(world.context);
    const { issued } = dpopServers(world, time);
    const setup = { openId: OPEN_ID };
    const tab = await world.open('/', {}, setup);
    const facts = await steps({ world, tab, issued });
    await tab.page.goto(`${APP}/blank`);
    const [stored, databases] = [await tab.run(areas), await readDatabases(tab.page, keys)];
    states[name] = { time, options: {}, setup, ...facts, issued, stored, databases };
  }
  write('dpop.json', states);
});

test('what tabs tell each other', async (t) => {
  const sessions = {};
  for (const [name, setup] of Object.entries(SETUPS)) sessions[name] = await signalsOfSession(t, setup, time);
  write('tabs.json', { time, sessions, popup: await signalsOfPopup(t, time) });
});

for (const [name, fill] of Object.entries({ sample: fillSample, passkey: addPasskey })) {
  test(`the sample's database: ${name}`, async (t) => {
    const server = await startServer({ ACCESS_TOKEN_SECONDS: '600' }, { realPasswordCost: true });
    t.after(() => server.stop());
    write(`${name}.json`, await fill(server));
    fs.copyFileSync(path.join(server.dataFolder, 'sample.sqlite'), fixtureFile(version, `${name}.sqlite`));
  });
}
