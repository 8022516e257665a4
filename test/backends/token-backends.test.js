import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import { accountFormats } from './account/formats.js';
import { blocks, openPrinted } from './printed-config.js';
import { DEMO, FORM_BODY, JSON_BODY, serveStandIn } from './stand-in.js';
import { wireFormats } from './wire-formats.js';

const WITH_THEIR_OWN_TESTS = [
  'better-auth with cookies',
  'better-auth with bearer tokens',
  'Account flows on better-auth',
  'Feathers',
  'Laravel Sanctum with cookies',
];

test('every config of the 0.2.0 manual is tested', () => {
  assert.deepEqual(
    new Set(blocks.keys()),
    new Set([
      ...wireFormats.map(({ heading }) => heading),
      ...accountFormats.flatMap(({ headings }) => headings),
      ...WITH_THEIR_OWN_TESTS,
    ]),
  );
});

for (const format of wireFormats) {
  const { heading, variant, life, renewal, signup, revokes } = format;

  test(variant ? `${heading}, ${variant}` : heading, async (t) => {
    const { tab, server } = await openPrinted(t, heading, async (world) =>
      serveStandIn(await world.otherSite(), format),
    );
    const things = () => tab.fetch(`${server.url}/things`);
    const count = async (event) => (await tab.published(event)).length;
    async function logIn({ name, password } = DEMO) {
      assert.equal((await tab.logIn(name, password)).error, undefined);
      assert.equal(await things(), 200);
    }
    async function pass(seconds) {
      server.skip(seconds);
      await tab.sleep(seconds);
    }
    async function expiresAfter(action) {
      const before = await count('auth:expired');
      await action();
      await until(async () => !(await tab.signedIn()));
      assert.equal(await count('auth:expired'), before + 1);
    }

    await t.test("a bad login rejects with the backend's answer", async () => {
      const { error } = await tab.logIn(DEMO.name, 'wrong');
      assert.deepEqual([error.code, error.status, error.body], ['http', ...format.badLogin]);
      assert.equal(await tab.signedIn(), false);
      assert.equal(await things(), 401);
    });

    await t.test('a login authorises requests, also after a reload', async () => {
      await logIn();
      await tab.reload();
      assert.equal(await things(), 200);
    });

    await t.test('the stand-in refuses the same calls with a wrong field, encoding or prefix', async () => {
      const { pathname, query, headers, text } = server.site.requests.findLast(({ method }) => method === 'POST');
      const fields =
        headers['content-type'] === JSON_BODY ? JSON.parse(text) : Object.fromEntries(new URLSearchParams(text));
      const other =
        headers['content-type'] === JSON_BODY
          ? [String(new URLSearchParams(fields)), FORM_BODY]
          : [JSON.stringify(fields), JSON_BODY];
      const send = async (path, init, more) =>
        (await fetch(server.url + path, { ...init, headers: { apikey: headers.apikey ?? '', ...more } })).status;
      const post = (body, type = headers['content-type']) =>
        send(`${pathname}?${query}`, { method: 'POST', body }, { 'content-type': type });
      assert.equal(await post(text.replace(/password(?=["=])/, 'secret')), 400);
      assert.equal(await post(...other), 415);
      assert.equal(await send('/things', {}, { authorization: `Other ${await tab.token()}` }), 401);
    });

    if (life) {
      await t.test("the session knows its token's life", async () => {
        await logIn();
        const left = await tab.secondsLeft();
        assert.ok(left > life - 30 && left <= life, `${left} of ${life} seconds are left`);
      });
    } else {
      await t.test('a token that the server has deleted ends the session', () =>
        expiresAfter(async () => {
          server.accessTokens.clear();
          assert.equal(await things(), 401);
        }),
      );
    }

    if (life && !renewal)
      await t.test('the session ends when its token expires', () => expiresAfter(() => pass(life + 1)));

    if (renewal) {
      await t.test('the token is renewed ahead of expiry, time after time', async () => {
        for (const round of [1, 2]) {
          const old = await tab.token();
          await pass(life - 55);
          await until(async () => (await count('auth:refresh')) === round);
          assert.notEqual(await tab.token(), old);
          assert.equal(await things(), 200);
          assert.equal(server.renewals, round);
        }
      });
    }

    if (renewal === 'refreshToken') {
      await t.test('a request is sent again after a 401', async () => {
        server.accessTokens.clear();
        assert.equal(await things(), 200);
        assert.equal(server.renewals, 3);
      });

      await t.test('a refused renewal ends the session', () =>
        expiresAfter(async () => {
          server.refusesRenewal = true;
          await pass(life + 1);
        }),
      );
    }

    if (renewal === 'sliding') {
      await t.test('after a refused renewal, the token works until it runs out', async () => {
        server.refusesRenewal = true;
        await pass(life - 55);
        await until(async () => (await tab.published('auth:error')).some(({ code }) => code === 'session_expired'));
        assert.equal(await things(), 200);
        await expiresAfter(() => pass(56));
      });
    }

    await t.test(revokes ? 'a logout ends the session at the server too' : 'a logout ends the session', async () => {
      server.refreshTokens.clear();
      server.accessTokens.clear();
      await logIn();
      if (revokes) assert.equal(server[revokes].size, 1);
      await tab.call('logout');
      if (revokes) await until(() => server[revokes].size === 0);
      assert.equal(await things(), 401);
      assert.deepEqual(await tab.stored(), {});
    });

    if (signup) {
      await t.test(`signup (${signup})`, async () => {
        const account = { name: 'demo2@example.com', password: 'another password' };
        assert.equal((await tab.signUp(account.name, account.password)).error, undefined);
        assert.equal(await things(), signup === 'signs in' ? 200 : 401);
        await logIn(account);
      });
    }
  });
}
