// The features that a sequence draws. A mix has one value of each.
export const TOKEN_SECONDS = 3600;
export const IDLE_SECONDS = 900;

/** How a token or a profile names its user. */
export const NAMINGS = {
  sub: (user) => ({ sub: user }),
  user_id: (user) => ({ user_id: user === 'ada' ? 1 : 2 }),
  _id: (user) => ({ _id: `id-of-${user}`, email: `${user}@example.test` }),
  profileOnly: (user) => ({ id: user }),
  opaque: () => undefined,
};

const REFRESH = { refreshTokenUrl: '/auth/refresh' };
const SESSIONS = {
  bearer: {},
  refreshToken: REFRESH,
  sliding: { ...REFRESH, refreshWith: 'accessToken' },
  refreshCookie: { ...REFRESH, refreshWith: 'cookie' },
  cookie: { session: 'cookie' },
  openId: {},
};

export const usesCookie = ({ session }) => session === 'cookie' || session === 'refreshCookie';
export const hasNamedTokens = ({ naming }) => naming !== 'opaque' && naming !== 'profileOnly';
export const namesUsers = (mix) => (mix.session === 'cookie' ? mix.naming !== 'opaque' : hasNamedTokens(mix));
export const canRenew = ({ session }) => !['bearer', 'sliding'].includes(session);
export const isOpenId = ({ session }) => session === 'openId';
const hasBackend = (mix) => !isOpenId(mix);

/**
 * The first of a feature's `values` is the plainest, and one that is listed twice is drawn twice as often.
 * `when(mix)` says whether it goes with those above it, and `since` names the first release that has it.
 * `set(setup, value, origin)` puts any value but false into the app's setup.
 */
export const FEATURES = {
  aurelia: { values: [1, 2] },
  entry: { values: ['main', 'lean'] },
  session: {
    values: [...Object.keys(SESSIONS), 'refreshCookie', 'cookie', 'openId'],
    set({ options }, session, origin) {
      Object.assign(options, SESSIONS[session]);
      if (session === 'openId') options.openId = { issuer: `${origin}/op`, clientId: 'shop', scope: 'openid' };
      else options.logoutUrl = '/auth/logout';
    },
  },
  naming: { values: Object.keys(NAMINGS), when: hasBackend },
  storage: {
    values: ['localStorage', 'localStorage', 'sessionStorage', 'memory'],
    set: ({ options }, storage) => (options.storage = storage),
  },
  secondFactor: {
    values: [false, false, false, true],
    when: hasBackend,
    set: ({ options }) => (options.features.account.twoFactor = true),
  },
  // A provider signs in whoever is signed out, and is linked to whoever is signed in.
  social: { values: [false, true], when: hasBackend },
  flow: {
    values: ['redirect', 'popup'],
    when: (mix) => mix.social || isOpenId(mix),
    set({ options }, flow, origin) {
      // A session in memory is restored by a redirect, which must come back to the app.
      const isRestored = options.openId && options.storage === 'memory';
      const way = { flow, redirectUri: `${origin}/${flow === 'popup' && !isRestored ? 'callback.html' : ''}` };
      if (options.openId) Object.assign(options.openId, way);
      else
        options.providers = {
          social: { ...way, url: '/auth/social', clientId: 'shop', authorizationEndpoint: `${origin}/social` },
        };
    },
  },
  dpop: { values: [false, true], when: isOpenId, set: ({ options }) => (options.openId.dpop = true) },
  apis: {
    values: [false, true],
    when: isOpenId,
    set: ({ options }) => (options.openId.apis = { '/api/reports': { resource: 'urn:reports', scope: 'read' } }),
  },
  singleSignOn: {
    values: [false, true],
    when: (mix) => isOpenId(mix) && mix.flow === 'redirect',
    set: ({ options }) => (options.openId.singleSignOn = true),
  },
  idle: {
    values: [false, false, true],
    set: ({ options }) => (options.features.idleLogout = { afterSeconds: IDLE_SECONDS, warnSeconds: 0 }),
  },
  loadUser: { values: [false, false, true], since: '0.3.0', set: ({ options }) => (options.loadUser = true) },
  manage: {
    values: [false, false, true],
    when: hasBackend,
    since: '0.3.0',
    set: ({ options }) => (options.features.account.manage = { password: true, sessions: true }),
  },
  loginPage: {
    values: [false, false, true],
    when: ({ session }) => session === 'cookie',
    since: '0.3.0',
    set: (setup) => (setup.hasLoginPage = true),
  },
  // signInAgain() and its dialog. With `confirms`, the backend takes the password again within a session.
  again: {
    values: [false, false, false, true, 'confirms'],
    since: '0.3.0',
    set({ options }, how) {
      options.features.signInAgain = { afterIdle: true };
      options.features.account.confirmIdentity = how === 'confirms';
      options.logoutOnInvalidToken = true;
    },
  },
  // The gated page says no to being left, or never answers.
  clings: { values: [false, false, false, false, 'refuses', 'stalls'], set: (setup, how) => (setup.clings = how) },
};

const fits = ({ when }, mix) => !when || when(mix);

/** A whole mix, with the value that `choose(name, feature)` gives for each feature that fits. */
export function mixOf(choose) {
  const mix = {};
  for (const [name, feature] of Object.entries(FEATURES)) {
    mix[name] = (fits(feature, mix) ? choose(name, feature) : undefined) ?? feature.values[0];
  }
  return mix;
}

/** What a page needs to start the app of a mix. */
export function setupOf(mix, origin) {
  const setup = { options: { features: { account: { passwordReset: true } } } };
  for (const [name, feature] of Object.entries(FEATURES)) {
    if (mix[name] && fits(feature, mix)) feature.set?.(setup, mix[name], origin);
  }
  return setup;
}
