import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import { openPythonApp } from './python-app.js';

const JWT_CLASS = 'rest_framework_simplejwt.authentication.JWTAuthentication';
const TOKEN_CLASS = 'rest_framework.authentication.TokenAuthentication';
const SESSION_CLASS = 'rest_framework.authentication.SessionAuthentication';
/** Simple JWT's default for an access token, in seconds. */
const LIFE = 300;

const openDjango = (t, heading, settings) => openPythonApp(t, heading, 'django_site.py', settings);

for (const rotates of [true, false]) {
  test(`Simple JWT, ${rotates ? 'with' : 'without'} rotation`, async (t) => {
    const app = await openDjango(t, 'Simple JWT', {
      authenticationClasses: [JWT_CLASS, SESSION_CLASS],
      simpleJwt: { ROTATE_REFRESH_TOKENS: rotates, BLACKLIST_AFTER_ROTATION: true },
    });
    const { tab, server, things, count, pass } = app;
    const refreshToken = async () => JSON.parse((await tab.stored()).aurelia_token_session).refreshToken;
    const send = (action, refresh) =>
      app.statusOf(`/api/token/${action}/`, { method: 'POST', body: new URLSearchParams({ refresh }) });

    await app.testLogin({ status: 401, keys: ['detail'] });

    await t.test('the token is renewed ahead of expiry', async () => {
      const [access, refresh] = [await tab.token(), await refreshToken()];
      await pass(LIFE - 50);
      await until(async () => (await count('auth:refresh')) === 1);
      assert.notEqual(await tab.token(), access);
      assert.equal(await things(), 200);
      assert.equal(await send('refresh', refresh), rotates ? 401 : 200);
    });

    await t.test("a renewed token's old iat does not lengthen its life", async () => {
      for (const seconds of [LIFE + 1, 3600, LIFE + 1, LIFE + 1]) {
        await pass(seconds);
        const { value: token } = await tab.call('getFreshToken');
        assert.equal(await app.statusOf('/things', { headers: { authorization: `Bearer ${token}` } }), 200);
        const { iat, exp } = (await tab.call('getTokenPayload')).value;
        assert.ok(exp - iat > 2 * LIFE, 'This Simple JWT no longer copies an old iat.');
        const left = await tab.secondsLeft();
        assert.ok(left > LIFE - 60 && left <= LIFE + 2, `${left} of ${LIFE} seconds are left`);
      }
    });

    await t.test('after a 401, a POST is sent again with a new token', async () => {
      const before = await count('auth:refresh');
      server.skip(LIFE + 1);
      const echoed = await tab.run(async (url) => {
        const response = await window.app.http.fetch(url, { method: 'POST', body: JSON.stringify({ name: 'é' }) });
        return response.json();
      }, `${server.url}/things`);
      assert.deepEqual(echoed, { name: 'é' });
      assert.equal(await count('auth:refresh'), before + 1);
    });

    await t.test('the refresh token is dead after a logout, and the access token runs out', async () => {
      const [access, refresh] = [await tab.token(), await refreshToken()];
      const blacklisted = tab.page.waitForResponse('**/api/token/blacklist/');
      await tab.call('logout');
      assert.equal((await blacklisted).status(), 200);
      assert.equal(await send('refresh', refresh), 401);
      assert.equal(await app.statusOf('/things', { headers: { authorization: `Bearer ${access}` } }), 200);
      assert.equal(await things(), 401);
      assert.deepEqual(await tab.stored(), {});
    });

    await t.test('a refresh token that was blacklisted elsewhere ends the session', async () => {
      await app.logIn();
      assert.equal(await send('blacklist', await refreshToken()), 200);
      server.skip(LIFE + 1);
      await app.assertEndsAtNextRequest();
    });
  });
}

async function openDrf(t, authenticationClasses) {
  const app = await openDjango(t, 'DRF tokens', { authenticationClasses });
  const withToken = (token) => ({ headers: { authorization: `Token ${token}` } });
  return {
    ...app,
    accepts: async (token) => (await app.statusOf('/things', withToken(token))) === 200,
    async deleteToken() {
      assert.equal(await app.statusOf('/logout/', { method: 'POST', ...withToken(await app.tab.token()) }), 204);
    },
  };
}

test('DRF tokens', async (t) => {
  const app = await openDrf(t, [TOKEN_CLASS, SESSION_CLASS]);
  const { tab } = app;

  await app.testLogin({ status: 400, keys: ['non_field_errors'] });

  await t.test('a token that the server has deleted ends the session', async () => {
    await app.deleteToken();
    await app.assertEndsAtNextRequest();
  });

  await t.test('a logout drops the token, which stays valid at the server', async () => {
    await app.logIn();
    const token = await tab.token();
    await tab.call('logout');
    assert.equal(await app.things(), 401);
    assert.equal(await app.accepts(token), true);
  });

  await t.test("with the app's own view as logoutUrl, the token is dead after a logout", async () => {
    await tab.run(() => void window.app.config.configure({ logoutUrl: '/logout/' }));
    await app.logIn();
    const token = await tab.token();
    await tab.call('logout');
    await until(async () => !(await app.accepts(token)));
  });
});

test('DRF tokens with SessionAuthentication first: a deleted token gets a 403, and the session stays', async (t) => {
  const { tab, things, logIn, deleteToken } = await openDrf(t, [SESSION_CLASS, TOKEN_CLASS]);
  await logIn();
  await deleteToken();
  assert.equal(await things(), 403);
  assert.equal(await tab.signedIn(), true);
});
