// After a deployment, tabs of a release stay open beside today's. They must share their locks and messages.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { blankPage, fixedApp } from './support/app.js';
import { recorded, withoutNewFields } from './support/releases.js';
import { COOKIE_USER, openPopup, openWith, SETUPS, signalsOfPopup, signalsOfSession } from './support/tab-signals.js';

/** The signals with fixed names in place of their random parts. */
function comparable(steps) {
  const signals = Object.values(steps).flat();
  const ids = [...new Set(signals.flatMap(({ message }) => message?.id ?? []))];
  const text = ids.reduce((json, id, index) => json.replaceAll(id, `session-${index}`), JSON.stringify(steps));
  // A claim on the lock tells the other tabs when it ends, so each release may choose how long it lasts.
  const claim = (_, start, end) => `claim:${start}-random",${JSON.stringify(end > start ? 'held' : 'ended')}`;
  return JSON.parse(text.replace(/claim:(\d{13})[\w-]+",(\d{13})/g, claim));
}

/** A later release may send more signals and more fields, but must send the old ones in their order. */
function assertAmong(actual, expected, step) {
  const missing = [...expected];
  for (const signal of actual) {
    if (missing.length && isDeepStrictEqual(withoutNewFields(signal, missing[0]), missing[0])) missing.shift();
  }
  assert.equal(missing.length, 0, `${step} lacks ${JSON.stringify(missing[0])} among ${JSON.stringify(actual)}`);
}

/** Posts the messages and takes the locks as the release's tab did. It keeps a lock until `window.unlock(name)`. */
function replay(page, signals) {
  return page.evaluate(async (list) => {
    window.held ??= new Map();
    window.unlock = (name) => window.held.get(name)();
    for (const { channel, message, lock, mode } of list) {
      if (channel) new BroadcastChannel(channel).postMessage(message);
      else
        await new Promise((granted) => {
          navigator.locks.request(lock, { mode }, () => new Promise((end) => granted(window.held.set(lock, end))));
        });
    }
  }, signals);
}

const messagesIn = (signals) => signals.filter(({ channel }) => channel);
const hasToken = (tab, token) => until(async () => (await tab.call('getAccessToken')).value === token);
const hasQueue = (page, name) =>
  until(() =>
    page.evaluate(async (lock) => (await navigator.locks.query()).pending.some((it) => it.name === lock), name),
  );

for (const [release, { time, sessions, popup }] of recorded('tabs.json')) {
  /** Today's tab, signed in by the message of the release's tab, which `old` stands for. */
  async function besideOldTab(t, name) {
    const world = await fixedApp(t, time);
    const [tab, old] = [await openWith(world, SETUPS[name]), await blankPage(world)];
    await replay(old, sessions[name].login);
    await hasToken(tab, 'access-1');
    return { world, tab, old };
  }

  describe(`what today's tabs tell those of ${release}`, () => {
    for (const [name, steps] of Object.entries(sessions)) {
      it(`has the same locks, channels and messages: ${name}`, async (t) => {
        const today = comparable(await signalsOfSession(t, SETUPS[name], time));
        for (const [step, signals] of Object.entries(comparable(steps))) {
          assert.notEqual(signals.length, 0, `Nothing was recorded for ${step}.`);
          assertAmong(today[step], signals, step);
        }
      });
    }

    it('marks and answers a popup in the same way', async (t) => {
      const plain = ({ state, windowName, stored, posted }) =>
        JSON.parse(
          JSON.stringify({ windowName: windowName.replace(/[\w-]+$/, ''), stored, posted }).replaceAll(state, 'STATE'),
        );
      assertAmong([plain(await signalsOfPopup(t, time))], [plain(popup)], 'The popup');
    });
  });

  describe(`what the tabs of ${release} tell today's`, () => {
    it('is followed through a login, a renewal, a logout and an expiry', async (t) => {
      const { tab, old } = await besideOldTab(t, 'memory');
      const tokens = { renewal: 'access-2', logout: null, secondLogin: 'access-1', refusedRenewal: null };
      for (const [step, token] of Object.entries(tokens)) {
        await replay(old, messagesIn(sessions.memory[step]));
        await hasToken(tab, token);
      }
      const reasons = (await tab.published('auth:change')).map(({ reason }) => reason);
      assert.deepEqual(reasons, ['external', 'external', 'external', 'expired']);
    });

    it('is followed in a cookie session', async (t) => {
      const world = await fixedApp(t, time);
      world.site.on('GET /auth/me', new Reply(401));
      const [tab, old] = [await openWith(world, SETUPS.cookie), await blankPage(world)];
      world.site.on('GET /auth/me', COOKIE_USER);
      await replay(old, sessions.cookie.login);
      await until(tab.signedIn);
      assert.deepEqual(await tab.run(() => window.app.auth.claims), COOKIE_USER);
      await replay(old, sessions.cookie.logout);
      await until(async () => !(await tab.signedIn()));
    });

    it('makes a renewal wait for their lock, and then for the tokens that their note promises', async (t) => {
      const { world, tab, old } = await besideOldTab(t, 'memory');
      const [turn, news, spentNote] = sessions.memory.renewal;
      await replay(old, [turn]);
      const renewal = tab.call('updateToken');
      await hasQueue(old, turn.lock);
      await replay(old, [spentNote]);
      await old.evaluate((name) => window.unlock(name), turn.lock);
      await replay(old, [news]);
      assert.deepEqual(await renewal, { value: 'access-2' });
      assert.deepEqual(world.site.asked('POST /auth/refresh'), []);
    });

    for (const name of ['memory', 'memoryWithoutLocks']) {
      it(`keeps to a Retry-After that they were given: ${name}`, async (t) => {
        const { world, tab, old } = await besideOldTab(t, name);
        const { renewal, failedRenewal } = sessions[name];
        const notes = failedRenewal.filter(({ mode }) => mode !== 'exclusive');
        await replay(old, [...messagesIn(renewal), ...notes]);
        await hasToken(tab, 'access-2');
        assert.equal((await tab.call('updateToken')).error.code, 'network');
        assert.deepEqual(world.site.asked('POST /auth/refresh'), []);
      });
    }

    it('finishes a sign-in by the message of their callback.html, which apps have copied', async (t) => {
      const world = await fixedApp(t, time);
      const { tab, outcome, state } = await openPopup(world);
      await replay(await blankPage(world), [JSON.parse(JSON.stringify(popup.posted).replace(popup.state, state))]);
      assert.equal((await outcome).error, undefined);
      await hasToken(tab, 'from-popup');
    });
  });
}
