import { AuthorizeStep, RefreshToken } from '../../../src/index.ts';
import { startApp, startPlugin } from '../../support/aurelia1-app.js';
import { fakeClock } from '../../support/clock.js';
import { fakeBackend, never, offline, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { renewing, rotatingApi } from '../../support/rotating-api.js';
import { failure, until } from '../../support/waiting.js';

const REFRESH = 'POST /auth/refresh';

describe('renewal', () => {
  let backend;
  let api;
  let clock;

  beforeEach(() => {
    backend = fakeBackend();
    api = rotatingApi(backend, 600);
    clock = fakeClock();
  });
  afterEach(() => clock.uninstall());

  async function signedIn(options, start = startPlugin, setup) {
    const app = await start({ ...renewing, ...options }, setup);
    await app.auth.login('a', 'b');
    app.events.length = 0;
    return app;
  }

  /** Lets time pass, and waits until the one renewal that this sets off has ended. */
  async function attemptAfter(app, ms) {
    const [asked, heard] = [api.refreshes(), app.events.length];
    await clock.pass(ms - 1);
    expect(api.refreshes()).toBe(asked);
    await clock.pass(1);
    await until(() => app.events.length > heard);
    await clock.settle();
    expect(api.refreshes()).toBe(asked + 1);
  }

  it('posts the refresh token a minute ahead of each expiry, and publishes only auth:refresh', async () => {
    const app = await signedIn();
    await attemptAfter(app, 540_000);
    await attemptAfter(app, 540_000);
    expect(backend.last(REFRESH).json).toEqual({ grant_type: 'refresh_token', refresh_token: 'refresh-2' });
    expect(backend.last(REFRESH).headers.authorization).toBeUndefined();
    expect([app.events.map(([name]) => name), localStorage.aurelia_token]).toEqual([
      ['auth:refresh', 'auth:refresh'],
      api.access,
    ]);
  });

  it('renews a short token at half of its life, and never more than once a second', async () => {
    backend.on('POST /auth/login', { token: 'short', refresh_token: 'r', expires_in: 10 });
    backend.on(REFRESH, () => ({ token: jwt(), expires_in: 0.001 }));
    const app = await signedIn();
    await attemptAfter(app, 5000);
    await attemptAfter(app, 1000);
  });

  it('keeps the refresh token and the ID token when a renewal does not send new ones', async () => {
    backend.on('POST /auth/login', { token: 'first', refresh_token: 'lasting', id_token: jwt({ name: 'kept' }) });
    backend.on(REFRESH, () => ({ token: jwt() }));
    const { auth } = await signedIn({ requestFormat: 'form', refreshBody: (refresh) => ({ refresh }) });
    await auth.updateToken();
    await auth.updateToken();
    expect([backend.last(REFRESH).text, auth.getIdTokenPayload().name]).toEqual(['refresh=lasting', 'kept']);
  });

  it('renews on waking', async () => {
    const app = await signedIn();
    clock.sleep(86_400_000);
    window.dispatchEvent(new Event('focus'));
    await until(() => app.events.length);
    expect(app.events).toEqual([['auth:refresh', undefined]]);
  });

  it('makes requests and getFreshToken wait for one renewal of an expired token', async () => {
    const { auth, http } = await signedIn();
    clock.sleep(700_000);
    const [token] = await Promise.all([
      auth.getFreshToken(),
      http.fetch('/api/data'),
      auth.fetch('/api/data'),
      auth.getMe(),
    ]);
    expect([api.refreshes(), token]).toEqual([1, api.access]);
    expect(backend.requests.slice(2).map(({ headers }) => headers.authorization)).toEqual(
      Array(3).fill(`Bearer ${api.access}`),
    );
  });

  it('makes the guard wait, at a start with an expired token, and uses the base URL that the app sets by then', async () => {
    (await signedIn()).stop();
    clock.sleep(700_000);
    const app = await startApp(renewing, {
      at: '#/orders',
      client: (config) => config.withBaseUrl('https://api.test'),
    });
    expect([app.page(), app.auth.getAccessToken(), backend.last(REFRESH).url]).toEqual([
      'orders',
      api.access,
      'https://api.test/auth/refresh',
    ]);
  });

  it('keeps a stored session whose refreshTokenUrl is only configured later', async () => {
    (await signedIn()).stop();
    clock.sleep(700_000);
    const { auth, config } = await startApp();
    config.configure(renewing);
    expect(await auth.getFreshToken()).toBe(api.access);
  });

  for (const [what, answer] of Object.entries({
    'no network': offline,
    'a 500': () => reply(500),
    'a 429': () => reply(429),
    'a 408': () => reply(408),
    "a proxy's 404": () => reply(404, 'page not found'),
    "a captive portal's page": () => reply(200, '<html>'),
  })) {
    it(`keeps the session through ${what}, backs off, and recovers`, async () => {
      const app = await signedIn();
      backend.on(REFRESH, answer);
      for (const wait of [540_000, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000]) await attemptAfter(app, wait);
      await Promise.all([app.http.fetch('/api/data'), app.http.fetch('/api/data')]);
      expect((await failure(app.auth.getFreshToken())).code).not.toBe('session_expired');
      expect([app.auth.isAuthenticated(), api.refreshes(), app.published('auth:error').length]).toEqual([true, 8, 8]);
      backend.on(REFRESH, api.refresh);
      await attemptAfter(app, 30_000);
      expect(app.auth.getAccessToken()).toBe(api.access);
    });
  }

  it('tries again at once when baseUrl arrives at run time', async () => {
    (await signedIn()).stop();
    clock.sleep(700_000);
    backend.on(REFRESH, reply(405));
    backend.on('POST /api/auth/refresh', api.refresh);
    const { auth, http, config } = await startPlugin(renewing);
    await http.fetch('/settings.json');
    config.configure({ baseUrl: '/api' });
    expect(await auth.getFreshToken()).toBe(api.access);
  });

  it('gives up on a refresh that never answers, and keeps the session', async () => {
    const { auth } = await signedIn();
    backend.on(REFRESH, never);
    const renewal = failure(auth.updateToken());
    await until(() => api.refreshes());
    await clock.pass(30_000);
    expect([(await renewal).code, auth.isAuthenticated()]).toEqual(['timeout', true]);
  });

  it('tries again at once on coming online', async () => {
    const app = await signedIn();
    backend.on(REFRESH, offline);
    await attemptAfter(app, 540_000);
    backend.on(REFRESH, api.refresh);
    window.dispatchEvent(new Event('online'));
    await until(() => app.published('auth:refresh').length);
    expect(api.refreshes()).toBe(2);
  });

  for (const [form, headers] of Object.entries({
    seconds: { 'retry-after': '120' },
    "a date by the server's clock": {
      'retry-after': 'Mon, 01 Jan 2001 00:02:00 GMT',
      date: 'Mon, 01 Jan 2001 00:00:00 GMT',
    },
  })) {
    it(`honours Retry-After in ${form}, in every tab, and even on coming online`, async () => {
      const app = await signedIn();
      const other = await startPlugin(renewing);
      backend.on(REFRESH, reply(503, '', headers));
      await attemptAfter(app, 540_000);
      window.dispatchEvent(new Event('online'));
      await failure(other.auth.updateToken());
      other.stop();
      await attemptAfter(app, 120_000);
    });
  }

  for (const [what, answer] of Object.entries({
    'a 400': reply(400, { error: 'invalid_grant' }),
    'a 401': reply(401),
    'a 403': reply(403),
    'a 404 in JSON': reply(404, { error: 'unknown token' }),
    'success: false': { success: false },
  })) {
    it(`ends the session once on ${what}, leaves the gated page, and returns to it after login`, async () => {
      const app = await signedIn({ logoutOnInvalidToken: true }, startApp, { at: '#/orders/7?tab=paid' });
      await app.shows('orders');
      backend.on(REFRESH, answer);
      api.revoke();
      const responses = await Promise.all([1, 2, 3].map(() => app.http.fetch('/api/data')));
      await until(async () => !(await clock.settle()) && app.page() === 'login');
      expect([responses.map(({ status }) => status), api.refreshes()]).toEqual([[401, 401, 401], 1]);
      expect(app.events.map(([name, payload]) => payload?.code ?? name)).toEqual([
        'auth:change',
        'auth:expired',
        'session_expired',
      ]);
      await app.auth.login('a', 'b');
      await app.shows('orders');
      expect(location.hash).toBe('#/orders/7?tab=paid');
    });
  }

  for (const [what, late] of Object.entries({
    tokens: () => ({ token: 'late', refresh_token: 'late' }),
    refusal: () => reply(400),
  })) {
    it(`drops the late ${what} of a session that has given way to another`, async () => {
      const app = await signedIn();
      const waiting = backend.hold(REFRESH);
      api.revoke();
      const request = app.http.fetch('/api/data', { method: 'POST', body: '{"for":"first user"}' });
      await until(() => waiting.length);
      await app.auth.logout();
      await app.auth.login('c', 'd');
      waiting[0](late());
      expect([(await request).status, backend.asked('POST /api/data').length]).toEqual([401, 1]);
      await clock.settle();
      expect([app.auth.getAccessToken(), app.published('auth:error')]).toEqual([api.access, []]);
    });
  }

  it("takes a renewal that brings another user's token for a change of user, and does not replay as them", async () => {
    const app = await signedIn();
    backend.on(REFRESH, () => api.issue({ sub: 'somebody else' }));
    api.revoke();
    expect((await app.http.fetch('/api/data')).status).toBe(401);
    expect(app.published('auth:change')).toEqual([{ authenticated: true, reason: 'refresh' }]);
  });

  describe('of a sliding token', () => {
    const sliding = { refreshWith: 'accessToken' };

    it('posts the token, in the body and the header', async () => {
      backend.on(REFRESH, () => ({ token: jwt({}, 600) }));
      const app = await signedIn(sliding);
      await attemptAfter(app, 540_000);
      expect([backend.last(REFRESH).json, backend.last(REFRESH).headers.authorization]).toEqual([
        { token: api.access },
        `Bearer ${api.access}`,
      ]);
    });

    it('lets the token run out when the server will renew no more', async () => {
      backend.on(REFRESH, reply(400));
      const app = await signedIn(sliding);
      await attemptAfter(app, 540_000);
      await clock.pass(59_000);
      expect(app.auth.authenticated).toBeTrue();
      await clock.pass(1000);
      expect([
        app.auth.authenticated,
        api.refreshes(),
        app.published('auth:expired').length,
        app.published('auth:refresh'),
      ]).toEqual([false, 1, 1, []]);
    });

    it('does not count the same token as a new one', async () => {
      backend.on(REFRESH, ({ json }) => json);
      const app = await signedIn(sliding);
      const deadline = app.auth.getExpiresAt();
      await attemptAfter(app, 540_000);
      expect(app.auth.getExpiresAt()).toBe(deadline);
    });

    it('that keeps its first iat gains only what its exp has gained', async () => {
      const app = await signedIn(sliding);
      const [{ iat, exp }, deadline] = [app.auth.claims, app.auth.getExpiresAt()];
      backend.on(REFRESH, { token: jwt({ iat, exp: exp + 540 }) });
      await attemptAfter(app, 540_000);
      expect(app.auth.getExpiresAt()).toBe(deadline + 540_000);
    });

    it('ends when the token is refused and cannot be renewed', async () => {
      backend.on(REFRESH, reply(401));
      const { auth, http } = await signedIn(sliding);
      api.revoke();
      expect([(await http.fetch('/api/data')).status, auth.authenticated]).toEqual([401, false]);
    });

    it('happens ahead of a navigation with the RefreshToken step', async () => {
      backend.on(REFRESH, { token: 'slid' });
      const app = await signedIn(sliding, startApp, { steps: [AuthorizeStep, RefreshToken] });
      await until(() => !app.router.isNavigating);
      await clock.settle();
      clock.sleep(570_000);
      await app.router.navigate('orders');
      expect([app.page(), app.auth.getAccessToken()]).toEqual(['orders', 'slid']);
    });
  });
});
