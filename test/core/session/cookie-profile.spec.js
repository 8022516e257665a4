import { startApp } from '../../support/aurelia1-app.js';
import { fakeBackend, offline, reply } from '../../support/fake-backend.js';
import { failure, until } from '../../support/waiting.js';

describe('in a cookie session, the profile', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  async function start(profile, page) {
    backend.on('GET /auth/me', profile);
    const app = await startApp({ session: 'cookie' }, { at: '#/orders' });
    await app.shows(page);
    return app;
  }
  const comeBackFromCache = () => dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));

  it('takes up a session that the app began by itself, at getMe', async () => {
    const app = await start(reply(200, 'null'), 'login');
    backend.on('GET /auth/me', { id: 1 });
    expect(await app.auth.getMe()).toEqual({ id: 1 });
    await app.shows('orders');
  });

  it('ends the session when getMe gets 200 null', async () => {
    const app = await start({ id: 1 }, 'orders');
    backend.on('GET /auth/me', reply(200, 'null'));
    expect(await app.auth.getMe()).toBeNull();
    await app.shows('login');
    expect(app.published('auth:expired').length).toBe(1);
  });

  it("keeps the session when getMe gets a proxy's page, or nothing", async () => {
    const { auth } = await start({ id: 1 }, 'orders');
    backend.on('GET /auth/me', reply(200, '<!doctype html><p>Wi-Fi login', { 'content-type': 'text/html' }));
    await auth.getMe();
    backend.on('GET /auth/me', offline);
    await failure(auth.getMe());
    expect(auth.authenticated).toBeTrue();
  });

  it('is asked again when Back brings the page out of the cache, and a logout since leaves the gated page', async () => {
    const app = await start({ id: 1 }, 'orders');
    backend.on('GET /auth/me', reply(401));
    comeBackFromCache();
    await app.shows('login');
    expect(app.auth.authenticated).toBeFalse();
  });

  it('loads the cached page afresh for another user', async () => {
    const app = await start({ id: 1 }, 'orders');
    const firstUsersPage = app.host.querySelector('h1');
    backend.on('GET /auth/me', { id: 2 });
    comeBackFromCache();
    await until(() => !firstUsersPage.isConnected);
    await app.shows('orders');
    expect(app.auth.claims).toEqual({ id: 2 });
  });
});
