import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { Reply } from '../support/site.js';
import { until } from '../support/waiting.js';
import { openPrinted } from './printed-config.js';
import { DEMO, fieldsOf, JSON_BODY, refuse, serveStandIn } from './stand-in.js';

const USER = { id: 1, email: DEMO.name };

/** Sanctum's SPA mode: each session has a CSRF token, which changes at login and logout. */
const sanctum = {
  badLogin: [422, { message: 'Wrong credentials.', errors: { email: ['Wrong credentials.'] } }],
  serve(server) {
    const sessions = (server.sessions = new Map());
    const idOf = ({ headers }) => /laravel_session=([^;]+)/.exec(headers.cookie)?.[1];

    function newSession(request, user, status, body) {
      const [id, csrf] = [randomUUID(), `${randomUUID()}+/==`];
      sessions.delete(idOf(request));
      sessions.set(id, { user, csrf });
      return new Reply(status, body, {
        'set-cookie': [`laravel_session=${id}; Path=/; HttpOnly`, `XSRF-TOKEN=${encodeURIComponent(csrf)}; Path=/`],
      });
    }

    function sessionOf(request) {
      const { method, headers } = request;
      const session = sessions.get(idOf(request));
      if (headers.accept !== JSON_BODY || headers.authorization)
        refuse(406, { standIn: 'Ask for JSON, and send no token.' });
      if (method !== 'GET' && !(session && session.csrf === headers['x-xsrf-token']))
        refuse(419, { message: 'CSRF token mismatch.' });
      return session;
    }

    const userOf = (request) => sessionOf(request)?.user ?? refuse(401, { message: 'Unauthenticated.' });
    server.on('GET /sanctum/csrf-cookie', (request) => newSession(request, sessions.get(idOf(request))?.user, 204));
    server.on('POST /login', (request) => {
      sessionOf(request);
      const { email, password } = fieldsOf(request, JSON_BODY, { email: String, password: String });
      server.checkPassword(email, password);
      return newSession(request, USER, 200, { two_factor: false });
    });
    server.on('POST /logout', (request) => userOf(request) && newSession(request, undefined, 204));
    for (const route of ['GET /api/user', 'GET /things', 'POST /things']) server.on(route, userOf);
  },
};

test('Laravel Sanctum with cookies', async (t) => {
  const { tab, server } = await openPrinted(t, 'Laravel Sanctum with cookies', async (world) =>
    serveStandIn(await world.otherSite(), sanctum),
  );
  const things = (method) => tab.fetch(`${server.url}/things`, { method });
  const logIn = async () =>
    assert.deepEqual(await tab.logIn(DEMO.name, DEMO.password), { value: { two_factor: false } });

  await t.test("a bad login rejects with the backend's answer", async () => {
    const { error } = await tab.logIn(DEMO.name, 'wrong');
    assert.deepEqual([error.status, error.body], sanctum.badLogin);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('a login authorises reads and writes, with nothing in the storage', async () => {
    await logIn();
    assert.deepEqual([await things('GET'), await things('POST')], [200, 200]);
    assert.deepEqual(await tab.run(() => window.app.auth.claims), USER);
    assert.deepEqual(await tab.stored(), {});
  });

  await t.test('the session is back after a reload', async () => {
    await tab.reload();
    await until(tab.signedIn);
    assert.equal(await things('POST'), 200);
  });

  await t.test('a logout ends the session at the server', async () => {
    await tab.call('logout');
    await until(() => ![...server.sessions.values()].some(({ user }) => user));
    assert.equal(await tab.signedIn(), false);
    assert.equal(await things('GET'), 401);
  });

  await t.test('once the server has dropped the session, a read signs the user out', async () => {
    await logIn();
    server.sessions.clear();
    assert.equal(await things('GET'), 401);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('the CSRF cookie of that dead session does not block the next login', logIn);

  await t.test('after a 419, getMe() signs the user out', async () => {
    server.sessions.clear();
    assert.equal(await things('POST'), 419);
    assert.equal(await tab.signedIn(), true);
    assert.equal((await tab.call('getMe')).error.status, 401);
    assert.equal(await tab.signedIn(), false);
  });
});
