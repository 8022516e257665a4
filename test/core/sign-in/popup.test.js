import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { browserApp } from '../../support/browser-app.js';
import { untilInPage } from '../../support/in-page.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';

const COOP = { 'cross-origin-opener-policy': 'same-origin' };

/** An app with one provider, whose page waits until the test sends it back with `answer`. */
async function setUp(t, { provider: fields, options, headers, path = '/#/login', ownOrigin, before } = {}) {
  const world = await browserApp(t);
  const provider = ownOrigin ? world.site : await world.otherSite({ hostname: '127.0.0.1' });
  provider.on('GET /authorize', new Reply(200, '<h2>Provider</h2>', headers));
  world.site.on('POST /auth/acme', { token: 'from-backend' });
  await before?.(world);
  const acme = { clientId: 'client', authorizationEndpoint: `${provider.url}/authorize`, ...fields };
  if (acme.redirectUri) acme.redirectUri = world.site.url + acme.redirectUri;
  const tab = await world.open(path, { ...options, providers: { acme, other: acme } });

  async function open(name = 'acme', ...args) {
    const opened = world.context.waitForEvent('page');
    const outcome = tab.call('authenticate', name, ...args);
    const popup = await opened;
    await untilInPage(popup, () => Boolean(document.querySelector('h2')));
    const { query } = provider.asked('GET /authorize').at(-1);
    const state = encodeURIComponent(query.get('state'));
    const answer = (suffix = `?code=c1&state=${state}`) =>
      popup.evaluate(
        (url) => void setTimeout(() => location.assign(url)),
        (query.get('redirect_uri') ?? world.site.url) + suffix,
      );
    return { popup, outcome, query, state, answer };
  }

  async function leavesNothing() {
    await world.hasWindows(1);
    assert.deepEqual(
      Object.keys(await tab.stored()).filter((key) => key.includes('popup')),
      [],
    );
  }

  async function passTimeLimit() {
    await world.context.clock.fastForward(600_000);
    // A timer that fires late, as after this jump, gives an answer one more second to come through.
    await world.context.clock.fastForward(1000);
  }

  const exchanges = () => world.site.asked('POST /auth/acme');
  return { ...world, tab, provider, open, leavesNothing, passTimeLimit, exchanges };
}

const blockStorage = ({ context }) =>
  context.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('no', 'SecurityError');
        },
      });
  });

for (const [where, redirectUri] of [
  ['the app', undefined],
  ['callback.html', '/callback.html'],
]) {
  for (const headers of [{}, COOP]) {
    test(`a popup that comes back to ${where} signs in and closes${headers === COOP ? ', under Cross-Origin-Opener-Policy' : ''}`, async (t) => {
      const w = await setUp(t, { provider: { redirectUri }, headers, path: '/#/orders/7' });
      let booted = false;
      await w.context.exposeFunction('booted', () => {
        booted = true;
      });
      await w.context.addInitScript(() =>
        Object.defineProperty(window, 'app', {
          set() {
            window.booted();
          },
        }),
      );
      const { answer, query } = await w.open('acme', false, { invite: 'i1' });
      await answer();
      await w.tab.shows('orders');
      assert.deepEqual(
        w.exchanges().map(({ json }) => json),
        [
          {
            invite: 'i1',
            code: 'c1',
            clientId: 'client',
            redirectUri: query.get('redirect_uri'),
            state: query.get('state'),
          },
        ],
      );
      assert.deepEqual(await w.tab.published('auth:authenticate'), [{ token: 'from-backend' }]);
      await w.leavesNothing();
      assert.equal(booted, false);
    });
  }
}

test('a popup may come back to a page with no script, as it could with aurelia-auth', async (t) => {
  const w = await setUp(t, { provider: { redirectUri: '/blank' }, before: ({ site }) => site.on('GET /blank', '<p>') });
  const { answer, outcome } = await w.open();
  await answer();
  assert.deepEqual(await outcome, { value: { token: 'from-backend' } });
  await w.leavesNothing();
});

test('a cut handle rejects as closed, yet the answer that still comes signs in', async (t) => {
  const w = await setUp(t, { headers: COOP });
  const { answer, outcome } = await w.open();
  assert.equal((await outcome).error.code, 'popup_closed');
  await answer();
  await w.tab.shows('home');
  assert.equal((await w.tab.published('auth:authenticate')).length, 1);
  await w.leavesNothing();
});

test('a cut handle is not taken for closed while the user is in the popup', async (t) => {
  const w = await setUp(t, { headers: COOP });
  await w.tab.run(() => {
    window.asked = 0;
    document.hasFocus = () => !(window.asked += 1);
  });
  const { answer, outcome } = await w.open();
  await w.tab.page.waitForFunction(() => window.asked > 60);
  await answer();
  assert.deepEqual(await outcome, { value: { token: 'from-backend' } });
});

test('a popup works where storage is blocked, and returns to the wanted page', async (t) => {
  const w = await setUp(t, { before: blockStorage, path: '/#/orders' });
  await (await w.open()).answer();
  await w.tab.shows('orders');
  await w.hasWindows(1);
});

test("a provider on the app's own origin is not mistaken for its answer", async (t) => {
  const w = await setUp(t, { ownOrigin: true });
  const { popup, answer, outcome, state } = await w.open();
  await popup.goto(`${w.site.url}/authorize?error=wrong_password&state=${state}`);
  await w.tab.run(() => new Promise((polled) => setTimeout(polled, 200)));
  await answer();
  assert.deepEqual(await outcome, { value: { token: 'from-backend' } });
});

for (const [what, suffix, code, error] of [
  [
    'a refusal',
    (state) => `?error=access_denied&error_description=No+thanks&state=${state}`,
    'provider_error',
    'access_denied',
  ],
  ['a refusal without state', () => '?error=access_denied', 'provider_error', 'access_denied'],
  ['no state', () => '?code=c1', 'state_mismatch'],
  ['a wrong state', () => '?code=c1&state=guessed', 'state_mismatch'],
]) {
  test(`${what} rejects with ${code}`, async (t) => {
    const w = await setUp(t);
    const { answer, outcome, state } = await w.open();
    await answer(suffix(state));
    const { error: failure } = await outcome;
    assert.deepEqual([failure.code, failure.error, w.exchanges(), await w.tab.signedIn()], [code, error, [], false]);
    await w.leavesNothing();
  });
}

test('a blocked popup rejects', async (t) => {
  const w = await setUp(t);
  await w.tab.run(() => {
    window.open = () => null;
  });
  assert.equal((await w.tab.call('authenticate', 'acme')).error.code, 'popup_blocked');
  await w.leavesNothing();
});

test('a closed popup rejects once, and its attempt is gone when it has timed out', async (t) => {
  const w = await setUp(t, { before: ({ context }) => context.clock.install() });
  const { popup, outcome } = await w.open();
  await popup.close();
  assert.equal((await outcome).error.code, 'popup_closed');
  await w.passTimeLimit();
  await w.leavesNothing();
  assert.deepEqual(
    (await w.tab.published('auth:error')).map(({ code }) => code),
    ['popup_closed'],
  );
});

test('a popup that is left open times out and closes', async (t) => {
  const w = await setUp(t, { before: ({ context }) => context.clock.install() });
  const { outcome } = await w.open();
  await w.passTimeLimit();
  assert.equal((await outcome).error.code, 'timeout');
  await w.leavesNothing();
});

test('a second click joins the first', async (t) => {
  const w = await setUp(t);
  const { answer, outcome } = await w.open();
  await w.tab.run(() => {
    window.second = window.app.auth.authenticate('acme');
  });
  await answer();
  assert.deepEqual(
    [(await outcome).value, await w.tab.run(() => window.second)],
    [{ token: 'from-backend' }, { token: 'from-backend' }],
  );
  assert.deepEqual([w.provider.asked('GET /authorize').length, w.exchanges().length], [1, 1]);
  await w.leavesNothing();
});

test('another provider replaces the attempt, and a logout ends it', async (t) => {
  const w = await setUp(t);
  const first = await w.open();
  const second = await w.open('other');
  assert.equal((await first.outcome).error.code, 'aborted');
  await w.hasWindows(2);
  await w.tab.call('logout');
  assert.equal((await second.outcome).error.code, 'aborted');
  await w.leavesNothing();
});

test('a state is used once', async (t) => {
  const w = await setUp(t);
  const { answer, outcome, state } = await w.open();
  await answer();
  await outcome;
  await w.tab.call('logout');
  const replayed = await w.tab.page.context().newPage();
  await replayed.goto(`${w.site.url}/?code=c1&state=${state}`);
  await replayed.waitForSelector('h1');
  assert.deepEqual([w.exchanges().length, await w.tab.signedIn()], [1, false]);
});

test("a code in the address that belongs to no attempt is the app's own", async (t) => {
  const w = await setUp(t, { path: '/?code=SUMMER&state=texas#/about' });
  await w.tab.shows('about');
  assert.deepEqual(
    [w.tab.page.url(), await w.tab.published('auth:error')],
    [`${w.site.url}/?code=SUMMER&state=texas#/about`, []],
  );
});

test('linking carries the token, keeps the session, and a failed exchange leaves it as it was', async (t) => {
  const w = await setUp(t, {
    path: '/#/orders',
    before: ({ site }) => site.on('POST /auth/login', { token: 'own', refresh_token: 'kept' }),
  });
  await w.tab.call('login', 'a', 'b');
  w.site.on('POST /auth/acme', new Reply(409, { message: 'Taken' }));
  const refused = await w.open('acme', true);
  await refused.answer();
  assert.deepEqual([(await refused.outcome).error.status, (await w.tab.stored()).aurelia_token], [409, 'own']);
  w.site.on('POST /auth/acme', { token: 'linked' });
  const linked = await w.open('acme', true);
  await linked.answer();
  await linked.outcome;
  const { aurelia_token: token, aurelia_token_session: record } = await w.tab.stored();
  assert.deepEqual(
    [w.exchanges()[1].headers.authorization, token, JSON.parse(record).refreshToken],
    ['Bearer own', 'linked', 'kept'],
  );
  assert.equal((await w.tab.published('auth:change')).length, 1);
  await w.tab.shows('orders');
});

test('with pkce, the backend gets the verifier of the challenge', async (t) => {
  const w = await setUp(t, { provider: { pkce: true } });
  const { answer, outcome, query } = await w.open();
  await answer();
  await outcome;
  const challenge = createHash('sha256').update(w.exchanges()[0].json.codeVerifier).digest('base64url');
  assert.deepEqual([query.get('code_challenge'), query.get('code_challenge_method')], [challenge, 'S256']);
});

for (const [what, suffix, expected] of [
  ['is granted', '?oauth_token=rt%2B1&oauth_verifier=v1', undefined],
  ['is denied', '?denied=rt%2B1', 'provider_error'],
  ['comes back with another token', '?oauth_token=other&oauth_verifier=v1', 'state_mismatch'],
]) {
  test(`an OAuth 1 popup that ${what} ends with ${expected ?? 'a session'}`, async (t) => {
    const w = await setUp(t, { provider: { type: '1.0' } });
    w.site.on('POST /auth/acme', ({ json }) =>
      json.oauth_verifier ? { token: 't' } : { oauth_token: 'rt+1', oauth_token_secret: 'secret' },
    );
    const { answer, outcome, query } = await w.open();
    assert.deepEqual([...query], [['oauth_token', 'rt+1']]);
    await answer(suffix);
    assert.deepEqual(
      [(await outcome).error?.code, w.exchanges()[1]?.json],
      [expected, expected ? undefined : { oauth_token: 'rt+1', oauth_verifier: 'v1' }],
    );
    await w.leavesNothing();
  });
}

test('an OAuth 1 popup opens before the backend has answered, and closes when that fails', async (t) => {
  const w = await setUp(t, { provider: { type: '1.0' } });
  let fail;
  w.site.on(
    'POST /auth/acme',
    () =>
      new Promise((answer) => {
        fail = () => answer(new Reply(500));
      }),
  );
  const outcome = w.tab.call('authenticate', 'acme');
  await w.hasWindows(2);
  (await until(() => fail))();
  assert.equal((await outcome).error.status, 500);
  await w.leavesNothing();
});
