// What a tab shows to the others: the locks that it takes and the messages that it posts.
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';
import { APP, fixedApp, ISSUER } from './app.js';

const renewing = { refreshTokenUrl: '/auth/refresh' };

export const COOKIE_USER = { id: 7, roles: ['admin'] };

export const SETUPS = {
  localStorage: { options: renewing },
  sessionStorage: { options: { ...renewing, storage: 'sessionStorage' } },
  memory: { options: { ...renewing, storage: 'memory' } },
  memoryWithoutLocks: { options: { ...renewing, storage: 'memory' }, withoutLocks: true },
  cookie: { options: { session: 'cookie' } },
};

function reportSignals() {
  const { postMessage } = BroadcastChannel.prototype;
  BroadcastChannel.prototype.postMessage = function (message) {
    window.report(JSON.stringify({ channel: this.name, message }));
    postMessage.call(this, message);
  };
  if (!window.LockManager) return;
  const { request } = LockManager.prototype;
  LockManager.prototype.request = function (name, ...rest) {
    window.report(JSON.stringify({ lock: name, mode: rest[0].mode ?? 'exclusive' }));
    return request.call(this, name, ...rest);
  };
}

export async function openWith(world, { options, withoutLocks }) {
  if (withoutLocks) await world.context.addInitScript(() => delete Navigator.prototype.locks);
  return world.open('/', options);
}

async function watchedApp(t, time) {
  const world = await fixedApp(t, time);
  const signals = [];
  await world.context.exposeFunction('report', (json) => void signals.push(JSON.parse(json)));
  await world.context.addInitScript(reportSignals);
  return { world, signals };
}

/** Takes a tab through a session's life, and resolves with the signals of each step. */
export async function signalsOfSession(t, setup, time) {
  const { world, signals } = await watchedApp(t, time);
  world.site.on('GET /auth/me', new Reply(401));
  const tab = await openWith(world, setup);
  const tokens = (serial) => ({ token: `access-${serial}`, refresh_token: `refresh-${serial}`, expires_in: 900 });
  async function step(route, reply, ...call) {
    world.site.on(route, reply);
    await tab.call(...call);
    return signals.splice(0);
  }
  const login = () => step('POST /auth/login', tokens(1), 'login', 'zoe@example.test', 'secret');
  const renew = (reply) => step('POST /auth/refresh', reply, 'updateToken');
  const logout = () => step('POST /auth/logout', {}, 'logout');
  if (setup.options.session === 'cookie') {
    world.site.on('GET /auth/me', COOKIE_USER);
    return { login: await login(), logout: await logout() };
  }
  return {
    login: await login(),
    renewal: await renew(tokens(2)),
    failedRenewal: await renew(new Reply(503, '', { 'retry-after': '120' })),
    logout: await logout(),
    secondLogin: await login(),
    refusedRenewal: await renew(new Reply(401)),
  };
}

/** Starts a sign-in by popup, and resolves when the popup shows the provider's page. */
export async function openPopup(world) {
  world.site.on('POST /auth/popup', { token: 'from-popup' });
  const tab = await world.open('/');
  const [opening, outcome] = [world.context.waitForEvent('page'), tab.call('authenticate', 'popup')];
  const popup = await opening;
  await popup.waitForURL(`${ISSUER}/**`);
  return { tab, popup, outcome, state: new URL(popup.url()).searchParams.get('state') };
}

/** The keys that mark a popup as under way, and what callback.html posts in a window that the app has lost. */
export async function signalsOfPopup(t, time) {
  const { world, signals } = await watchedApp(t, time);
  const { tab, popup, outcome, state } = await openPopup(world);
  const [stored, windowName] = [await tab.stored(), await popup.evaluate(() => window.name)];
  await (
    await world.context.newPage()
  ).goto(`${APP}/callback.html?code=code-1&state=${state}`, { waitUntil: 'commit' });
  await outcome;
  const posted = await until(() => signals.find(({ message }) => message?.address));
  return { state, windowName, stored, posted };
}
