// Apps in one page all hear the same input, so test/idle/tabs.test.js has the cases with input in one tab.
import { startPlugin } from '../support/aurelia1-app.js';
import { HttpClient } from 'aurelia-fetch-client';
import { IdleLogout, idleLogout } from '../../src/features/idle/index.ts';
import { AuthService } from '../../src/index.ts';
import { fakeClock } from '../support/clock.js';
import { fakeBackend, offline, reply } from '../support/fake-backend.js';
import { until } from '../support/waiting.js';

const MINUTE = 60_000;
const KEY = 'aurelia_token_active';
const RENEWING = { refreshTokenUrl: '/auth/refresh' };
const RESTORING = {
  'a cookie session': { session: 'cookie' },
  'a cookie session with storage set to sessionStorage': { session: 'cookie', storage: 'sessionStorage' },
  'a refresh cookie with tokens in memory': { ...RENEWING, refreshWith: 'cookie', storage: 'memory' },
};

function objectStorage() {
  const items = new Map();
  return { getItem: (k) => items.get(k), setItem: (k, v) => items.set(k, v), removeItem: (k) => items.delete(k) };
}

describe('idle logout', () => {
  let clock;
  let backend;
  let hasCookie;
  beforeEach(() => {
    clock = fakeClock();
    backend = fakeBackend();
    hasCookie = false;
    backend.on('POST /auth/login', () => ((hasCookie = true), { token: 'access', refresh_token: 'refresh' }));
    backend.on('POST /auth/logout', () => ((hasCookie = false), {}));
    backend.on('POST /auth/refresh', () => (hasCookie ? { token: 'renewed' } : reply(401)));
    backend.on('GET /auth/me', () => (hasCookie ? { id: 1 } : reply(401)));
    backend.on('GET /api/data', {});
  });
  afterEach(() => clock.uninstall());

  async function start(options, limits = { afterSeconds: 600 }, setup = undefined) {
    const app = await startPlugin({ logoutUrl: '/auth/logout', ...options, features: [idleLogout(limits)] }, setup);
    await app.auth.getFreshToken().catch(() => {});
    return Object.assign(app, {
      idle: app.get(IdleLogout),
      reasons: () => app.published('auth:change').map(({ reason }) => reason),
    });
  }
  async function signedIn(options, limits, how) {
    const app = await start(options, limits);
    await app.auth.login('demo', 'secret', how);
    return app;
  }
  const input = (type = 'keydown') => document.body.dispatchEvent(new Event(type));
  const logouts = () => backend.asked('POST /auth/logout');
  const storedKeys = () => Object.keys({ ...localStorage, ...sessionStorage });

  it('warns once, counts down each second, and ends on time with the reason idle', async () => {
    const app = await signedIn();
    await clock.pass(9 * MINUTE - 1);
    expect(app.idle.secondsLeft).toBeNull();
    await clock.pass(1);
    expect(app.idle.secondsLeft).toBe(60);
    await clock.pass(1000);
    expect(app.idle.secondsLeft).toBe(59);
    await clock.pass(58_999);
    expect([app.idle.secondsLeft, app.auth.authenticated]).toEqual([1, true]);
    await clock.pass(1);
    await until(() => logouts().length && !storedKeys().length);
    expect([app.idle.secondsLeft, app.auth.authenticated]).toEqual([null, false]);
    expect(app.events.slice(2)).toEqual([
      ['auth:idle', { secondsLeft: 60 }],
      ['auth:change', { authenticated: false, reason: 'idle' }],
    ]);
    expect(logouts()[0].json.refresh_token).toBe('refresh');
  });

  for (const type of ['pointerdown', 'pointermove', 'keydown', 'wheel']) {
    it(`counts from the last ${type}`, async () => {
      const app = await signedIn();
      await clock.pass(2000);
      input(type);
      await clock.pass(9 * MINUTE - 1);
      expect(app.idle.secondsLeft).toBeNull();
      await clock.pass(1);
      expect(app.idle.secondsLeft).toBe(60);
    });
  }

  it("does not count requests, renewals, a rolled token, a configure, or a script's click and scroll", async () => {
    const app = await signedIn(RENEWING);
    await clock.pass(8 * MINUTE);
    await app.http.fetch('/api/data');
    await app.auth.updateToken();
    app.auth.setToken('rolled');
    app.config.configure({ loginRoute: '/sign-in' });
    ['click', 'input', 'scroll'].forEach(input);
    await clock.pass(MINUTE);
    expect(app.idle.secondsLeft).toBe(60);
  });

  it('takes only stay() once it has warned, and warns anew later', async () => {
    const app = await signedIn();
    await clock.pass(9 * MINUTE);
    input();
    await clock.pass(1000);
    expect(app.idle.secondsLeft).toBe(59);
    void app.idle.stay();
    expect(app.idle.secondsLeft).toBeNull();
    await clock.pass(9 * MINUTE);
    expect(app.published('auth:idle')).toEqual([{ secondsLeft: 60 }, { secondsLeft: 60 }]);
  });

  it('starts afresh at a sign-in during the warning, and stops at a logout', async () => {
    const app = await signedIn();
    await clock.pass(9.5 * MINUTE);
    await app.auth.login('demo', 'secret');
    expect(app.idle.secondsLeft).toBeNull();
    await clock.pass(9 * MINUTE);
    expect(app.idle.secondsLeft).toBe(60);
    await app.auth.logout();
    input();
    await app.idle.stay();
    await clock.pass(20 * MINUTE);
    expect([app.idle.secondsLeft, storedKeys(), app.reasons()]).toEqual([null, [], ['login', 'login', 'logout']]);
  });

  it('gives no warning with warnSeconds 0', async () => {
    const app = await signedIn({}, { afterSeconds: 30, warnSeconds: 0 });
    await clock.pass(30_000);
    expect([app.auth.authenticated, app.published('auth:idle')]).toEqual([false, []]);
  });

  for (const [what, act] of Object.entries({
    input: () => input(),
    'stay()': (app) => app.idle.stay(),
    'a request': (app) => app.http.fetch('/api/data'),
    'getAccessToken()': (app) => app.auth.getAccessToken(),
  })) {
    it(`has ended when ${what} is the first thing after a long sleep`, async () => {
      const app = await signedIn(RENEWING);
      clock.sleep(10 * MINUTE);
      await act(app);
      expect(app.reasons()).toEqual(['login', 'idle']);
      expect(backend.last('GET /api/data')?.headers.authorization).toBeUndefined();
    });
  }

  it('ends on time though the clock is set back', async () => {
    let pageTime = performance.now();
    const app = await signedIn();
    spyOn(performance, 'now').and.callFake(() => pageTime);
    clock.sleep(-120 * MINUTE);
    pageTime += 9.5 * MINUTE;
    await clock.pass(9.5 * MINUTE);
    expect(app.idle.secondsLeft).toBeCloseTo(30, -1);
    pageTime += MINUTE;
    await clock.pass(MINUTE);
    expect(app.reasons()).toEqual(['login', 'idle']);
  });

  for (const [what, stored] of Object.entries({
    'no time, as release 0.1.0 left it': () => undefined,
    'a damaged time': () => '{"at":',
    'a time in the future': () => Date.now() + 600 * MINUTE,
    'an endless time': () => 'Infinity',
  })) {
    it(`starts the clock once for a stored session with ${what}`, async () => {
      localStorage.setItem('aurelia_token', 'access');
      if (stored()) localStorage.setItem(KEY, stored());
      (await start()).stop();
      clock.sleep(9.5 * MINUTE);
      expect((await start()).idle.secondsLeft).toBe(30);
    });
  }

  for (const [what, options, how] of [
    ['localStorage', () => ({})],
    ['sessionStorage', () => ({ storage: 'sessionStorage' })],
    ['remember: false', () => ({}), { remember: false }],
    ['a storage object', () => ({ storage: objectStorage() })],
    ...Object.entries(RESTORING).map(([name, each]) => [name, () => each]),
    ['a refresh cookie and remember: false', () => Object.values(RESTORING)[2], { remember: false }],
  ]) {
    it(`counts a closed page as idle and a page load as nothing, with ${what}`, async () => {
      const settings = options();
      const first = await signedIn(settings, undefined, how);
      await clock.pass(MINUTE);
      input();
      first.stop();

      clock.sleep(9.5 * MINUTE);
      const second = await start(settings);
      await clock.settle();
      expect([second.auth.authenticated, second.idle.secondsLeft]).toEqual([true, 30]);
      second.stop();

      clock.sleep(MINUTE);
      const third = await start(settings);
      expect(third.auth.authenticated).toBeFalse();
      expect(third.reasons()).not.toContain('restore');
      // The alarm that tells the server may be set after any number of turns, and a faked timer needs a tick.
      await until(() => clock.settle().then(() => logouts().length && !storedKeys().length));
      await third.auth.login('demo', 'secret', how);
      await clock.pass(MINUTE);
      expect([third.auth.authenticated, logouts().length]).toEqual([true, 1]);
    });
  }

  it("is signed out before the app starts, and tells the server through the client's later base URL", async () => {
    (await signedIn()).stop();
    clock.sleep(10 * MINUTE);
    backend.on('POST /v2/auth/logout', {});
    const app = await startPlugin({ logoutUrl: '/auth/logout', features: [idleLogout({ afterSeconds: 600 })] });
    expect(app.get(AuthService).authenticated).toBeFalse();
    await clock.settle();
    app.get(HttpClient).configure((config) => config.withBaseUrl('/v2'));
    await app.auth.getFreshToken();
    await until(() => backend.last('POST /v2/auth/logout'));
    expect(logouts()).toEqual([]);
  });

  it('finds the stored time when the service was made before the options were set', async () => {
    (await signedIn({ tokenPrefix: 'shop' })).stop();
    clock.sleep(10 * MINUTE);
    const app = await start({ tokenPrefix: 'shop' }, undefined, {
      prepare: (aurelia) => void aurelia.container.get(AuthService),
    });
    expect(app.auth.authenticated).toBeFalse();
  });

  for (const [what, options] of Object.entries(RESTORING)) {
    it(`is not undone by a reload when the server could not be told, with ${what}`, async () => {
      const app = await signedIn(options);
      backend.on('POST /auth/logout', offline);
      await clock.pass(10 * MINUTE);
      await until(() => app.published('auth:error').length);
      app.stop();
      expect((await start(options)).auth.authenticated).toBeFalse();
    });

    it(`gives a login on the server's page its own time once a restore has found nobody, with ${what}`, async () => {
      (await signedIn(options)).stop();
      clock.sleep(60 * MINUTE);
      hasCookie = false;
      (await start(options)).stop();
      hasCookie = true;
      expect((await start(options)).auth.authenticated).toBeTrue();
    });
  }

  it('sweeps the times that closed tabs have left', async () => {
    (await signedIn({}, undefined, { remember: false })).stop();
    const closedTab = { ...sessionStorage };
    sessionStorage.clear();
    clock.sleep(11 * MINUTE);
    (await signedIn({}, undefined, { remember: false })).stop();
    expect(Object.keys(localStorage)).toEqual([`${KEY}_${Date.now()}`]);
    Object.assign(sessionStorage, closedTab);
    expect((await start()).auth.authenticated).toBeFalse();
  });

  it('works in memory while the storage refuses every write', async () => {
    spyOn(Storage.prototype, 'setItem').and.throwError('QuotaExceededError');
    const app = await signedIn();
    await clock.pass(5 * MINUTE);
    input();
    await clock.pass(9 * MINUTE);
    expect(app.idle.secondsLeft).toBe(60);
    await clock.pass(MINUTE);
    expect(app.reasons()).toEqual(['login', 'idle']);
  });

  for (const limits of [{ afterSeconds: 600 }, { afterSeconds: 60, warnSeconds: 58 }]) {
    it(`writes at most once in 5 s of constant input, with ${JSON.stringify(limits)}`, async () => {
      const app = await signedIn({}, limits);
      const times = [Date.now()];
      spyOn(Storage.prototype, 'setItem').and.callFake(() => times.push(Date.now()));
      for (let step = 0; step < 300; step += 1) {
        jasmine.clock().tick(100);
        input('pointermove');
      }
      const gaps = times.slice(1).map((time, index) => time - times[index]);
      expect(gaps.length).toBeGreaterThan(4);
      expect(Math.min(...gaps)).toBeGreaterThanOrEqual(5000);
      expect(app.published('auth:idle')).toEqual([]);
    });
  }

  it('names the option that is wrong', () => {
    for (const [options, name] of [
      ...[undefined, null, {}].map((each) => [each, 'afterSeconds']),
      ...[0, -1, '900', NaN, Infinity].map((afterSeconds) => [{ afterSeconds }, 'afterSeconds']),
      ...[900, -1, '60', null].map((warnSeconds) => [{ afterSeconds: 900, warnSeconds }, 'warnSeconds']),
      [{ afterSeconds: 60 }, 'warnSeconds'],
    ]) {
      expect(() => idleLogout(options)).toThrowMatching(
        ({ code, message }) => code === 'config' && message.startsWith(`idleLogout's ${name}`),
      );
    }
  });
});
