// Idle logout as a view sees it, on both Aurelia versions and both entries.
import { IdleLogout, idleLogout } from '../../src/features/idle/index.ts';
import { moveDate } from '../support/clock.js';
import { fakeBackend } from '../support/fake-backend.js';
import { failure, until } from '../support/waiting.js';

const routes = [
  { path: '', name: 'home' },
  { path: 'login', name: 'login' },
  { path: 'order/:id', name: 'order', auth: true },
];
const features = () => [idleLogout({ afterSeconds: 600 })];

export function describeIdle(version, lean, startApp) {
  for (const [name, entry] of [['main'], ['lean', lean]])
    describe(`${version}, idle logout on the ${name} entry:`, () => {
      let backend;
      let move;
      beforeEach(() => {
        backend = fakeBackend();
        backend.on('POST /auth/login', { token: 'access' });
        backend.on('POST /auth/logout', {});
        move = moveDate();
      });
      const start = (options, setup) => startApp(options, { routes, at: '/#/order/7', entry, ...setup });
      function wakeAfter(seconds) {
        move(seconds * 1000);
        dispatchEvent(new Event('focus'));
      }

      it('shows the countdown in a binding, leaves the page at the end, and returns to it at the next login', async () => {
        const app = await start({ features: features() }, { markup: '<output>${auth.idle.secondsLeft}</output>' });
        const shown = () => app.host.querySelector('output').textContent;
        app.auth.idle = app.get(IdleLogout);
        await app.auth.login('demo', 'secret');
        await app.shows('order');

        wakeAfter(570);
        await until(() => Number(shown()) > 0);
        expect(Number(shown())).toBeLessThanOrEqual(30);
        await app.get(IdleLogout).stay();
        await until(() => shown() === '');

        wakeAfter(600);
        await app.shows('login');
        expect(app.published('auth:change').at(-1)).toEqual({ authenticated: false, reason: 'idle' });
        await app.auth.login('demo', 'secret');
        await app.shows('order');
        expect(location.hash).toBe('#/order/7');
      });

      it('never shows the gated page of a session that ran out while the browser was closed', async () => {
        const token = crypto.randomUUID();
        localStorage.setItem('aurelia_token', token);
        localStorage.setItem('aurelia_token_active', Date.now() - 600_000);
        const app = await start({ features: features(), logoutUrl: '/auth/logout' });
        await until(app.page);
        expect([app.page(), app.auth.authenticated]).toEqual(['login', false]);
        const { headers } = await until(() => backend.last('POST /auth/logout'));
        expect(headers.authorization).toBe(`Bearer ${token}`);
      });

      it('names the feature when stay() is called without it', async () => {
        const app = await start({});
        const { code, message } = await failure(app.get(IdleLogout).stay());
        expect([code, app.get(IdleLogout).secondsLeft]).toEqual(['config', null]);
        expect(message).toContain('idleLogout()');
      });
    });
}
