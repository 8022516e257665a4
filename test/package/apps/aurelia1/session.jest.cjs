/* global expect, test */
require('aurelia-polyfills');
const { Container } = require('aurelia-framework');
const { AuthError, AuthService, BaseConfig } = require('aurelia-signin');
const { auth0Js } = require('aurelia-signin/auth0-js');
const { auth0, oidc } = require('aurelia-signin/oidc');
const { signInAs } = require('aurelia-signin/testing');

test('signs in and out with the providers configured', async () => {
  const container = new Container();
  container.get(BaseConfig).configure({
    providers: {
      corp: oidc({ issuer: 'https://localhost', clientId: 'app' }),
      auth0: auth0({ domain: 'localhost', clientId: 'app' }),
    },
  });
  const auth = container.get(AuthService);
  expect(auth.authenticated).toBe(false);
  signInAs(auth, { roles: ['admin'] });
  expect(auth.hasRole('admin')).toBe(true);
  await auth.logout();
  expect(auth.authenticated).toBe(false);
  // A session is left open, as an app's tests leave theirs.
  signInAs(auth, { sub: '1', exp: Date.now() / 1000 + 3600 });
  expect(await auth.getFreshToken()).toBe(auth.getAccessToken());
});

test('every entry throws the same AuthError', () => {
  for (const call of [oidc, auth0Js, signInAs]) expect(call).toThrow(AuthError);
});
