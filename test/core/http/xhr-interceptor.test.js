import assert from 'node:assert/strict';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';

const entry = `
  import { boot } from './browser-page.js';
  import { HttpClient } from 'aurelia-http-client';
  window.send = (baseUrl, url, content, asError) => {
    const client = new HttpClient().configure((builder) => builder.withBaseUrl(baseUrl).withInterceptor(window.app.auth.xhrInterceptor));
    client.rejectPromiseWithErrorObject = asError;
    return client.post(url, content).then((reply) => ['resolved', reply.statusCode, reply.content], (reply) => ['rejected', reply.statusCode, 'message' in reply]);
  };
  window.download = (url) => new HttpClient().createRequest(url).asGet().withResponseType('blob').withInterceptor(window.app.auth.xhrInterceptor).send()
    .then((reply) => reply.response.text(), (reply) => reply.responseType);
  boot();`;

async function setUp(t, options) {
  const world = await browserApp(t, { entry });
  world.site.on('POST /auth/login', { token: 'old', refresh_token: 'r' });
  world.site.on('POST /auth/refresh', { token: 'new' });
  const tab = await world.open('/', { refreshTokenUrl: '/auth/refresh', ...options });
  await tab.call('login', 'a', 'b');
  return { ...world, tab, send: (...args) => tab.run((list) => window.send(...list), args) };
}

test("aurelia-http-client sends the token to the page's origin and its own base URL, and nowhere else", async (t) => {
  const w = await setUp(t);
  const other = await w.otherSite({ fallback: () => ({}) });
  await w.send('', '/api/data', {});
  await w.send(other.url, 'own', {});
  await w.send('', `${other.url}/foreign`, {});
  assert.deepEqual(
    [...w.site.asked('POST /api/data'), ...other.requests].map(({ headers }) => headers.authorization),
    ['Bearer old', 'Bearer old', undefined],
  );
});

for (const asError of [false, true]) {
  test(`aurelia-http-client renews on a 401 and sends once more, with rejectPromiseWithErrorObject ${asError}`, async (t) => {
    const w = await setUp(t, { logoutOnInvalidToken: true });
    w.site.on('POST /api/data', ({ headers, json }) =>
      headers.authorization === 'Bearer new' ? json : new Reply(401),
    );
    assert.deepEqual(await w.send('', '/api/data', { text: 'é' }, asError), ['resolved', 200, { text: 'é' }]);
    w.site.on('POST /api/never', new Reply(401));
    assert.deepEqual(await w.send('', '/api/never', {}, asError), ['rejected', 401, asError]);
    assert.deepEqual([w.site.asked('POST /api/never').length, await w.tab.signedIn()], [2, false]);
  });
}

test('aurelia-http-client gets a blob after a renewal, and an error if the network is lost then', async (t) => {
  const w = await setUp(t);
  w.site.on('GET /api/file', ({ headers }) => (headers.authorization === 'Bearer new' ? 'content' : new Reply(401)));
  assert.equal(await w.tab.run(() => window.download('/api/file')), 'content');

  w.site.on('POST /auth/refresh', { token: 'newer' });
  await w.tab.page.route('**/api/lost', (route) =>
    route.request().headers().authorization === 'Bearer newer' ? route.abort() : route.fulfill({ status: 401 }),
  );
  assert.equal(await w.tab.run(() => window.download('/api/lost')), 'error');
});

test('aurelia-http-client neither renews nor logs out when a 401 wants the password again', async (t) => {
  const w = await setUp(t, { logoutOnInvalidToken: true });
  w.site.on('POST /api/pay', new Reply(401, { code: 'confirm_identity' }));
  w.site.on('GET /api/file', new Reply(401, { code: 'confirm_identity' }));
  assert.deepEqual(await w.send('', '/api/pay', {}), ['rejected', 401, false]);
  await w.tab.run(() => window.download('/api/file'));
  assert.deepEqual([w.site.asked('POST /auth/refresh').length, await w.tab.signedIn()], [0, true]);
});
