// The states that a user can leave a browser in: the app's options, and the steps that lead there.
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';
import { APP, idToken, ISSUER } from './app.js';

export const LIFE_SECONDS = 900;
const renewing = { refreshTokenUrl: '/auth/refresh' };

/** The JWT's own life differs from `expires_in`, so that only the stored record can tell the deadline. */
const tokens = (time, refresh_token) => ({
  access_token: jwt({ roles: ['admin'] }, 3600, time),
  id_token: idToken({}, time),
  refresh_token,
  expires_in: LIFE_SECONDS,
});

async function logIn({ world, tab, time }, options) {
  const reply = tokens(time, 'refresh-1');
  world.site.on('POST /auth/login', reply);
  await tab.call('login', 'zoe@example.test', 'secret', options);
  return { reply };
}

async function logInAndRenew(scene) {
  await logIn(scene);
  const reply = tokens(scene.time, 'refresh-2');
  scene.world.site.on('POST /auth/refresh', reply);
  await scene.tab.call('updateToken');
  return { reply };
}

export async function leaveFor({ tab }, ...args) {
  await tab.run((list) => void window.app.auth.authenticate(...list), args);
  await tab.page.waitForURL(`${ISSUER}/**`);
  return { sent: Object.fromEntries(new URL(tab.page.url()).searchParams) };
}

async function signInAt(scene, name) {
  const { sent } = await leaveFor(scene, name);
  const reply = {
    ...tokens(scene.time, 'refresh-1'),
    token_type: 'Bearer',
    id_token: idToken({ nonce: sent.nonce }, scene.time),
  };
  scene.world.provider.on('POST /token', reply);
  await scene.tab.page.goto(`${sent.redirect_uri ?? APP}?code=code-1&state=${sent.state}`);
  await scene.tab.started();
  await until(scene.tab.signedIn);
  return { reply };
}

/** `steps` resolves with what the servers saw and said, which is kept beside what the browser stored. */
export const STATES = {
  password: { options: renewing, steps: logInAndRenew },
  ownKeys: {
    options: { ...renewing, tokenPrefix: 'shop', tokenName: 'jwt', idTokenName: 'identity' },
    steps: logInAndRenew,
  },
  sessionStorage: { options: { ...renewing, storage: 'sessionStorage' }, steps: logInAndRenew },
  notRemembered: { options: renewing, steps: (scene) => logIn(scene, { remember: false }) },
  profile: {
    options: { ...renewing, loadUser: true },
    async steps(scene) {
      const profile = { id: 7, name: 'Zoë', roles: ['editor'], team: { name: 'Blue' } };
      scene.world.site.on('GET /auth/me', profile);
      return { ...(await logIn(scene)), profile };
    },
  },
  finalSlidingToken: {
    options: { ...renewing, refreshWith: 'accessToken' },
    async steps(scene) {
      const facts = await logIn(scene);
      scene.world.site.on('POST /auth/refresh', new Reply(401));
      await scene.tab.call('updateToken');
      return facts;
    },
  },
  openId: { options: renewing, steps: (scene) => signInAt(scene, 'corp') },
  providerClaims: { steps: (scene) => signInAt(scene, 'own').then(() => ({})) },
  openIdInMemory: {
    options: { storage: 'memory' },
    setup: { root: '/shop/' },
    path: '/shop/',
    steps: (scene) => signInAt(scene, 'corp').then(() => ({})),
  },
  unconfirmedLogout: {
    options: { ...renewing, storage: 'memory', refreshWith: 'cookie', logoutUrl: '/auth/logout' },
    async steps(scene) {
      await logIn(scene);
      scene.world.site.on('POST /auth/logout', new Reply(503));
      await scene.tab.call('logout');
    },
  },
  pageToReturnTo: { path: '/#/orders/7?tab=paid', steps: ({ tab }) => tab.shows('login').then(() => ({})) },
  openIdRedirect: {
    path: '/#/orders/7?tab=paid',
    steps: (scene) => scene.tab.shows('login').then(() => leaveFor(scene, 'corp')),
  },
  oauth2Redirect: {
    steps: (scene) => leaveFor(scene, 'two', '#/orders/9', { invite: 'x1' }, { remember: false }),
  },
  oauth1Link: {
    path: '/#/about',
    async steps(scene) {
      scene.world.site.on('POST /auth/one', { oauth_token: 'request-1' });
      return { ...(await logIn(scene)), ...(await leaveFor(scene, 'one')) };
    },
  },
};
