import { startPlugin } from '../../support/aurelia1-app.js';
import { fakeClock } from '../../support/clock.js';
import { fakeBackend, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';

const HOUR = 3_600_000;
const YEAR = 8760 * HOUR;

describe('a session that cannot be renewed', () => {
  let backend;
  let clock;

  beforeEach(() => {
    backend = fakeBackend();
    clock = fakeClock();
  });
  afterEach(() => clock.uninstall());

  async function signedIn(answer) {
    backend.on('POST /auth/login', answer);
    const app = await startPlugin();
    await app.auth.login('a', 'b');
    app.events.length = 0;
    return app;
  }

  async function expectEndAfter(app, ms) {
    await clock.pass(ms - 1000);
    expect(app.auth.authenticated).toBeTrue();
    await clock.pass(1000);
    expect([app.auth.authenticated, localStorage.length]).toEqual([false, 0]);
    expect(app.events).toEqual([
      ['auth:change', { authenticated: false, reason: 'expired' }],
      ['auth:expired', undefined],
    ]);
  }

  for (const life of [2000, HOUR, 25 * 24 * HOUR, 3 * YEAR]) {
    for (const skew of [0, 5 * HOUR, -5 * HOUR]) {
      it(`ends once, ${life} ms after a JWT's receipt, with the clock ${skew / HOUR} h off`, async () => {
        await expectEndAfter(await signedIn({ token: jwt({}, life / 1000, Date.now() - skew) }), life);
      });
    }
  }

  it('goes by expires_in before the claims, also when it is text', async () => {
    await expectEndAfter(await signedIn({ token: jwt(), expires_in: '90' }), 90_000);
  });

  it("goes by the server's Date header for a JWT without iat", async () => {
    const serverTime = Date.now() - 5 * HOUR;
    const token = jwt({ iat: undefined }, 600, serverTime);
    await expectEndAfter(await signedIn(reply(200, { token }, { date: new Date(serverTime).toUTCString() })), 600_000);
  });

  it('reads an iat in milliseconds', async () => {
    await expectEndAfter(await signedIn({ token: jwt({ iat: Math.floor(Date.now() / 1000) * 1000 }) }), HOUR);
  });

  it("reads an exp in milliseconds against the server's Date header", async () => {
    const serverTime = Math.floor(Date.now() / 1000) * 1000 - 5 * HOUR;
    const token = jwt({ iat: undefined, exp: serverTime + 600_000 });
    await expectEndAfter(await signedIn(reply(200, { token }, { date: new Date(serverTime).toUTCString() })), 600_000);
  });

  it('refuses a JWT without iat that the Date header shows to have expired', async () => {
    const answer = reply(200, { token: jwt({ iat: undefined }, -60) }, { date: new Date().toUTCString() });
    await expectAsync(signedIn(answer)).toBeRejectedWith(jasmine.objectContaining({ code: 'token_invalid' }));
  });

  it('does not end on waking if another tab has prolonged the same token', async () => {
    const { auth } = await signedIn({ token: 'same', expires_in: 600 });
    const record = JSON.parse(localStorage.aurelia_token_session);
    localStorage.aurelia_token_session = JSON.stringify({ ...record, serial: 1, expiresAt: record.expiresAt + HOUR });
    clock.sleep(700_000);
    expect([auth.isAuthenticated(), localStorage.aurelia_token]).toEqual([true, 'same']);
  });

  it('signs in on a fast clock when nothing tells the time of the server', async () => {
    const { auth } = await signedIn({ token: jwt({ iat: undefined }, 600, Date.now() - 5 * HOUR) });
    expect([auth.isAuthenticated(), auth.getExpiresAt()]).toEqual([true, null]);
  });

  it('keeps its deadline across a reload', async () => {
    (await signedIn({ token: 'opaque', expires_in: 100 })).stop();
    await clock.pass(60_000);
    const { auth } = await startPlugin();
    expect(auth.getExpiresAt()).toBe(Date.now() + 40_000);
  });

  it('ends at the first use after sleep', async () => {
    const { auth } = await signedIn({ token: jwt() });
    clock.sleep(2 * HOUR);
    expect([auth.authenticated, auth.isAuthenticated(), auth.authenticated]).toEqual([true, false, false]);
  });

  it('ends on waking, with no use', async () => {
    const { auth } = await signedIn({ token: jwt() });
    clock.sleep(2 * HOUR);
    document.dispatchEvent(new Event('visibilitychange'));
    expect(auth.authenticated).toBeFalse();
  });

  it('does not revive an old token given to setToken, and keeps the present session', async () => {
    const app = await signedIn({ token: 'present' });
    app.auth.setToken(jwt({}, 60, Date.now() - HOUR));
    expect([app.auth.getAccessToken(), app.published('auth:error')[0].code]).toEqual(['present', 'token_invalid']);
    expect(() => app.auth.setToken(undefined)).toThrowError(/token must be text/);
  });
});
