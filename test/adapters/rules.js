// Permissions, conditions and their mistakes, on both Aurelia versions.
import { fakeBackend, never } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { sleep, until } from '../support/waiting.js';

const plain = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'forbidden', name: 'forbidden' },
];

export function describeRules(version, startApp) {
  let backend;

  function start(claims, route, options = {}, setup = {}) {
    localStorage.setItem('aurelia_token', claims ? jwt(claims) : 'opaque');
    const routes = [...plain, { path: 'team/:id', name: 'team', ...route }];
    return startApp({ forbiddenRoute: '/forbidden', ...options }, { routes, at: '/#/team/7', ...setup });
  }
  const warnings = (app) => app.logged.filter(([level]) => level === 'warn').map(([, text]) => text);

  describe(`${version}, a rule:`, () => {
    beforeEach(() => {
      backend = fakeBackend();
    });

    for (const [auth, claims, passes, options] of [
      [{ permissions: ['read', 'write'] }, { permissions: ['write', 'read'] }, true],
      [{ permissions: ['read', 'write'] }, { permissions: ['read'] }, false],
      [{ permissions: [] }, { permissions: ['read'] }, false],
      [{ permissions: ['write'] }, { scope: 'read write' }, true, { permissionsClaim: 'scope' }],
      [{ permissions: ['rea'] }, { scope: 'read write' }, false, { permissionsClaim: 'scope' }],
      [{ roles: ['admin'], permissions: ['read'] }, { roles: ['admin'], permissions: ['read'] }, true],
      [{ roles: ['admin'], permissions: ['read'] }, { roles: ['staff'], permissions: ['read'] }, false],
      [{ roles: ['admin'], permissions: ['read'] }, { roles: ['admin'] }, false],
    ]) {
      it(`${JSON.stringify(auth)} ${passes ? 'admits' : 'refuses'} ${JSON.stringify(claims)}`, async () => {
        const app = await start(claims, { auth }, options);
        await app.shows(passes ? 'team' : 'forbidden');
        const hasRole = !auth.roles || app.auth.hasRole(...auth.roles);
        expect(hasRole && app.auth.hasPermission(...auth.permissions)).toBe(passes);
      });
    }

    it('when gets the user and the path parameters, once for each navigation', async () => {
      const when = jasmine.createSpy().and.callFake(async (user, { id }) => user.team === id);
      const app = await start({ team: '7' }, { auth: { when } });
      await app.shows('team');
      expect(when.calls.allArgs()).toEqual([[app.auth.user, { id: '7' }]]);
      void app.go('/team/8');
      await app.shows('forbidden');
    });

    it("a parent's when holds for its children, and gets its own parameters", async () => {
      const when = jasmine.createSpy().and.callFake((user, { id }) => user.team === id);
      const parent = { auth: { when }, children: [{ path: 'post/:post', name: 'post' }] };
      const app = await start({ team: '7' }, parent, {}, { at: '/#/team/7/post/3' });
      await app.shows('post');
      expect(when.calls.allArgs()).toEqual([[app.auth.user, { id: '7' }]]);
      void app.go('/team/8/post/3');
      await app.shows('forbidden');
    });

    it('when is asked again as the user changes, but not for a new token alone', async () => {
      const when = jasmine.createSpy().and.callFake((user) => user.team === '7');
      const options = { refreshTokenUrl: '/auth/refresh', refreshWith: 'accessToken' };
      const app = await start({ team: '7' }, { auth: { when } }, options);
      await app.shows('team');
      backend.on('POST /auth/refresh', () => ({ token: jwt({ team: '7' }, 7200) }));
      await app.auth.updateToken();
      backend.on('POST /auth/refresh', () => ({ token: jwt({ team: '8' }) }));
      await app.auth.updateToken();
      await app.shows('forbidden');
      expect([when.calls.count(), app.published('auth:user').map(({ team }) => team)]).toEqual([2, ['8']]);
    });

    it('a when that still holds keeps the page, however the changes of the user fall between its answers', async () => {
      let visits = 0;
      backend.on('GET /auth/me', () => ({ id: 1, visits: (visits += 1) }));
      const when = jasmine.createSpy().and.callFake(() => sleep(2).then(() => true));
      const app = await start(null, { auth: { when } }, { loadUser: true });
      await app.shows('team');
      for (let ms = 0; ms < 8; ms += 1) await app.auth.getMe().then(() => sleep(ms));
      await until(() => when.calls.mostRecent().args[0] === app.auth.user);
      await sleep(20);
      expect(app.page()).toBe('team');
    });

    it('a when that changes the user by its own getMe() is not asked for ever, and is named', async () => {
      let [visits, app] = [0, undefined];
      backend.on('GET /auth/me', () => ({ id: 1, visits: (visits += 1) }));
      const when = async () => visits > 50 || (await app.auth.getMe()).id === 1;
      app = await start(null, { auth: { when } }, { loadUser: true }, { at: '/#/' });
      await until(() => app.auth.user?.id);
      location.hash = '#/team/7';
      await app.shows('team');
      expect(visits).toBeLessThan(6);
      expect(warnings(app).join()).toContain('in place of getMe()');
    });

    for (const [what, when, code] of [
      ['throws', () => null.key, 'config'],
      ['rejects', () => Promise.reject(new Error('no')), 'config'],
      ['never answers', never, 'timeout'],
    ]) {
      it(`a when that ${what} refuses, and is reported`, async () => {
        const app = await start({}, { auth: { when } }, { requestTimeoutSeconds: 0.05 });
        await app.shows('forbidden');
        expect(app.logged).toEqual([['error', jasmine.stringContaining(`[${code}]`)]]);
      });
    }

    it('views judge the other keys and leave when to the guard, and authDenies is the opposite of authAllows', async () => {
      const when = jasmine.createSpy();
      const markup = `<button disabled.bind="{ permissions: ['delete'] } | authDenies"></button>`;
      const route = { path: 'team', nav: true, auth: { permissions: ['delete'], when } };
      const app = await start({ permissions: ['read'] }, route, {}, { at: '/#/', markup });
      const button = app.host.querySelector('button');
      expect([app.nav(), button.disabled]).toEqual([[], true]);
      app.auth.setToken(jwt({ permissions: ['delete'] }), true);
      await until(() => !button.disabled && app.nav().length);
      expect([app.nav(), when.calls.count()]).toEqual([['team'], 0]);
    });

    for (const [auth, claims, page, advice] of [
      [{ rolse: ['admin'] }, { roles: ['admin'] }, 'forbidden', 'unknown key rolse'],
      [{ roles: ['admin'], permission: ['x'] }, { roles: ['admin'] }, 'team', 'unknown key permission'],
      [{ roles: ['admin'] }, null, 'forbidden', 'loadUser'],
      [{ roles: ['admin'] }, { realm_access: { roles: ['admin'] } }, 'forbidden', "rolesClaim: 'realm_access.roles'"],
      [{ roles: ['admin'] }, { user: { roles: ['admin'] } }, 'forbidden', "responseUserProp: 'user'"],
      [{ roles: ['admin'] }, { roles: [{ name: 'admin' }] }, 'forbidden', 'rolesClaim finds objects'],
      [{ permissions: ['read'] }, { scope: 'read' }, 'forbidden', "permissionsClaim: 'scope'"],
      [{ when: true }, {}, 'forbidden', 'when must be a function'],
      ['admin', {}, 'team', '{ roles: [...] }'],
      [async () => true, {}, 'forbidden', '{ when: rule }'],
    ]) {
      it(`names a mistake, with the cure ${advice}`, async () => {
        const app = await start(claims, { auth });
        await app.shows(page);
        expect(warnings(app)).toEqual([jasmine.stringContaining(advice)]);
      });
    }

    for (const [tag, name] of Object.entries({ 'auth-dialog': 'AuthDialog', 'auth-account': 'AuthAccount' }))
      it(`names an <${tag}> that is not registered`, async () => {
        const app = await start({}, {}, {}, { markup: `<${tag}></${tag}>` });
        await until(() => warnings(app).length);
        expect(warnings(app)).toEqual([jasmine.stringContaining(`<${tag}> is not registered. Add ${name} to`)]);
      });

    it('names a misspelt option, and a form that is not registered', async () => {
      const app = await start({}, {}, { loginURI: '/in', loadUsers: true }, { markup: '<auth-form></auth-form>' });
      await until(() => warnings(app).length === 3);
      expect(warnings(app)).toEqual(
        ['Is it loginUrl?', 'Is it loadUser?', '<auth-form> is not registered'].map(jasmine.stringContaining),
      );
    });

    it('names the key of a refresh token that was missed, and never the token', async () => {
      backend.on('POST /auth/login', { token: jwt(), data: { refreshToken: 'r-secret' } });
      const app = await start({}, {}, { refreshTokenUrl: '/auth/refresh' });
      await app.auth.login('a', 'b');
      expect(warnings(app)).toEqual([
        "The session will not be renewed. Set responseRefreshTokenProp: 'data.refreshToken'.",
      ]);
    });

    for (const [body, advice] of [
      [{ two_factor: true }, 'account({ twoFactor: true })'],
      [{ data: { accessToken: 'x' } }, "may be 'data.accessToken'"],
      [{ ok: true }, "session: 'cookie'"],
      ['<!doctype html>', "dev server's proxy"],
    ]) {
      it(`a login that is answered ${JSON.stringify(body)} names its cure`, async () => {
        backend.on('POST /auth/login', body);
        const app = await start({}, {});
        await expectAsync(app.auth.login('a', 'b')).toBeRejectedWith(
          jasmine.objectContaining({ code: 'token_missing', message: jasmine.stringContaining(advice) }),
        );
      });
    }
  });
}
