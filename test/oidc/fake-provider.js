// An OpenID provider on the fake backend, for specs. The mobile platform's window lets a sign-in go through with no page.
import { startPlugin } from '../support/aurelia1-app.js';
import { oidc } from '../../src/oidc/index.ts';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';

export const ISSUER = 'https://id.test';
const REDIRECT_URI = 'http://localhost/back';
const TOKEN_LIFE = 600;

afterEach(() => delete window.cordova);

/** The claims of a JWT, or of the one in an auth header. */
export const claimsIn = (token) => JSON.parse(atob(token.split('.')[1].replaceAll('-', '+').replaceAll('_', '/')));

/** Its refresh tokens work once. `op.answer(form, issue)` can be replaced, to answer a refresh in another way. */
export function fakeProvider() {
  const backend = fakeBackend();
  const op = { backend, user: 'ada', visits: [], refreshes: [], spentTwice: [], answer: (_form, issue) => issue() };
  const spent = new Set();
  let serial = 0;

  function tokens(sub, { resource, audience, scope }, nonce) {
    serial += 1;
    return {
      token_type: 'Bearer',
      expires_in: TOKEN_LIFE,
      access_token: jwt({ sub, aud: resource ?? audience ?? 'own', scope }, TOKEN_LIFE),
      refresh_token: `${sub}/${serial}`,
      id_token: jwt({ sub, iss: ISSUER, aud: 'spa', nonce, auth_time: Math.floor(Date.now() / 1000) }).replace(
        /^[^.]+/,
        btoa('{"alg":"RS256"}'),
      ),
    };
  }

  backend.on('GET /.well-known/openid-configuration', {
    issuer: ISSUER,
    authorization_endpoint: `${ISSUER}/authorize`,
    token_endpoint: `${ISSUER}/token`,
  });
  backend.on('POST /token', ({ text }) => {
    const form = Object.fromEntries(new URLSearchParams(text));
    if (form.code) {
      op.exchange = form;
      const [user, nonce] = form.code.split('/');
      return tokens(user, form, nonce);
    }
    op.refreshes.push(form);
    const { refresh_token: token } = form;
    if (spent.has(token)) {
      op.spentTwice.push(token);
      return reply(400, { error: 'invalid_grant' });
    }
    return op.answer(form, () => {
      spent.add(token);
      return tokens(token.split('/')[0], form);
    });
  });

  function open(url) {
    const query = new URL(url).searchParams;
    op.visits.push(query);
    const back = `${REDIRECT_URI}?code=${op.user}/${query.get('nonce')}&state=${query.get('state')}`;
    return {
      addEventListener: (event, listener) =>
        event === (op.userLeaves ? 'exit' : 'loadstart') && listener({ url: back }),
      close() {},
    };
  }
  window.cordova = { InAppBrowser: { open } };

  op.provider = (settings) => oidc({ issuer: ISSUER, clientId: 'spa', redirectUri: REDIRECT_URI, ...settings });
  /** One tab, with the provider under the name `corp`. */
  op.start = (settings, options) =>
    startPlugin({ platform: 'mobile', ...options, providers: { corp: op.provider(settings), ...options?.providers } });
  op.signedIn = async (settings, options, call) => {
    const app = await op.start(settings, options);
    await app.auth.authenticate('corp', true, null, call);
    return app;
  };
  return op;
}
