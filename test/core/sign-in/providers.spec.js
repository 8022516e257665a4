// What is sent to a provider and read from its answer. The mobile platform's window lets a spec see and give both directly.
import { startPlugin } from '../../support/aurelia1-app.js';
import fc from 'fast-check';
import { fakeBackend } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { failure, until } from '../../support/waiting.js';

describe('a provider', () => {
  const acme = {
    clientId: 'client',
    authorizationEndpoint: 'https://acme.test/authorize',
    redirectUri: 'http://localhost/back',
  };
  let backend;
  let browsers;

  beforeEach(() => {
    backend = fakeBackend();
    backend.on('POST /auth/acme', { token: 't' });
    browsers = [];
    window.cordova = {
      InAppBrowser: {
        open(url) {
          const listeners = {};
          const browser = {
            url: new URL(url),
            addEventListener: (name, listener) => {
              (listeners[name] ??= []).push(listener);
            },
            close: jasmine.createSpy(),
          };
          browser.emit = (name, address, code) =>
            listeners[name].forEach((listener) => listener({ url: address, code }));
          browsers.push(browser);
          return browser;
        },
      },
    };
  });
  afterEach(() => delete window.cordova);

  const start = (providers) => startPlugin({ platform: 'mobile', providers });

  async function begin(auth, name = 'acme', options = undefined) {
    const outcome = auth.authenticate(name, true, null, options);
    outcome.catch(() => {});
    const browser = await until(() => browsers.pop());
    const params = Object.fromEntries(browser.url.searchParams);
    const answer = (suffix) => (
      browser.emit('loadstart', acme.redirectUri + suffix.replace('STATE', encodeURIComponent(params.state))),
      outcome
    );
    return { outcome, browser, params, answer };
  }

  for (const event of ['loadstop', 'customscheme', 'loaderror']) {
    it(`is heard when the in-app browser brings its answer only as ${event}`, async () => {
      const { outcome, browser, params } = await begin((await start({ acme })).auth);
      browser.emit(event, `${acme.redirectUri}?code=c&state=${params.state}`, -1004);
      expect(await outcome).toEqual({ token: 't' });
    });
  }

  for (const prefix of ['', 'http://']) {
    it(`is heard at a scheme of the app's own${prefix && ', which Android puts http:// before'}`, async () => {
      const redirectUri = 'com.example.app://back';
      const { outcome, browser, params } = await begin((await start({ acme: { ...acme, redirectUri } })).auth);
      browser.emit('customscheme', `${prefix}${redirectUri}?code=c&state=${params.state}`);
      expect(await outcome).toEqual({ token: 't' });
    });
  }

  it('goes on after iOS reports a navigation that gave way to another', async () => {
    const { browser, answer } = await begin((await start({ acme })).auth);
    browser.emit('loaderror', 'https://acme.test/login', -999);
    expect(await answer('?code=c&state=STATE')).toEqual({ token: 't' });
  });

  it('gives Yahoo a new nonce at each sign-in', async () => {
    const { auth } = await start({ yahoo: { clientId: 'id' } });
    const nonces = [];
    while (nonces.length < 2) {
      const { params, browser, outcome } = await begin(auth, 'yahoo');
      nonces.push(params.nonce);
      browser.emit('exit');
      await failure(outcome);
    }
    expect(nonces[0]).toMatch(/^[\w-]{20,}$/);
    expect(nonces[1]).not.toBe(nonces[0]);
  });

  for (const [name, endpoint, scope] of [
    ['google', 'accounts.google.com/o/oauth2/v2/auth', 'openid profile email'],
    ['facebook', 'www.facebook.com/v24.0/dialog/oauth', 'email,public_profile'],
    ['linkedin', 'www.linkedin.com/oauth/v2/authorization', 'openid profile email'],
    ['github', 'github.com/login/oauth/authorize', 'read:user user:email'],
    ['yahoo', 'api.login.yahoo.com/oauth2/request_auth', 'openid profile email'],
    ['live', 'login.live.com/oauth20_authorize.srf', 'wl.basic,wl.emails'],
    ['foursquare', 'foursquare.com/oauth2/authenticate', undefined],
    ['instagram', 'www.instagram.com/oauth/authorize', 'instagram_business_basic'],
    ['microsoft', 'login.microsoftonline.com/common/oauth2/v2.0/authorize', 'openid profile email'],
    ['x', 'x.com/i/oauth2/authorize', 'users.read tweet.read'],
    ['apple', 'appleid.apple.com/auth/authorize', undefined],
    ['gitlab', 'gitlab.com/oauth/authorize', 'read_user'],
    ['bitbucket', 'bitbucket.org/site/oauth2/authorize', 'account'],
    ['twitch', 'id.twitch.tv/oauth2/authorize', 'user:read:email'],
    ['discord', 'discord.com/oauth2/authorize', 'identify email'],
  ]) {
    it(`preset ${name} needs only a client ID`, async () => {
      const {
        browser: { url },
        params,
      } = await begin((await start({ [name]: { clientId: 'id' } })).auth, name);
      expect([url.origin + url.pathname, params.scope, params.client_id, params.response_type]).toEqual([
        `https://${endpoint}`,
        scope,
        'id',
        'code',
      ]);
      expect([params.redirect_uri, 'code_challenge' in params]).toEqual([
        location.origin + (name === 'facebook' ? '/' : ''),
        name === 'x',
      ]);
      expect(params.state).toMatch(/[\w-]{43}/);
    });
  }

  it('preset identSrv sends a nonce, and twitter speaks OAuth 1', async () => {
    backend.on('POST /auth/twitter', 'oauth_token=rt&oauth_token_secret=s');
    const { auth } = await start({ identSrv: { authorizationEndpoint: 'https://id.test/' } });
    expect((await begin(auth, 'identSrv')).params.nonce).toMatch(/^[\w-]{43}$/);
    expect((await begin(auth, 'twitter')).browser.url.href).toBe('https://api.x.com/oauth/authenticate?oauth_token=rt');
  });

  for (const [name, message] of [
    ['nobody', /no provider named nobody/],
    ['toString', /no provider named/],
    ['google', /google needs clientId/],
    ['identSrv', /needs authorizationEndpoint/],
    ['script', /http or https/],
  ]) {
    it(`that is unusable (${name}) says what it lacks`, async () => {
      const { auth } = await start({ script: { ...acme, authorizationEndpoint: 'javascript:alert(1)' } });
      expect([(await failure(auth.authenticate(name))).message, browsers]).toEqual([
        jasmine.stringMatching(message),
        [],
      ]);
    });
  }

  it("takes listed parameters from its fields, and the call's scope and params", async () => {
    const { auth } = await start({
      acme: {
        ...acme,
        authorizationEndpoint: 'https://acme.test/a?p=b2c',
        optionalUrlParams: ['access_type', 'login_hint', 'unset'],
        accessType: 'offline',
        loginHint: () => 'me',
      },
    });
    const { params } = await begin(auth, 'acme', {
      scope: ['a', 'b'],
      params: { prompt: 'consent', state: 'not this' },
    });
    expect(params).toEqual({
      p: 'b2c',
      response_type: 'code',
      client_id: 'client',
      redirect_uri: acme.redirectUri,
      access_type: 'offline',
      login_hint: 'me',
      scope: 'a b',
      prompt: 'consent',
      state: jasmine.stringMatching(/^signin-/),
    });
  });

  it('reads values that were encoded by hand for aurelia-auth', async () => {
    const { auth } = await start({
      acme: { ...acme, redirectUri: encodeURIComponent(acme.redirectUri), scope: ['a', 'b'], scopeDelimiter: '%20' },
    });
    const { params } = await begin(auth);
    expect([params.redirect_uri, params.scope]).toEqual([acme.redirectUri, 'a b']);
  });

  it('gets every value encoded once, and gives every code back whole', async () => {
    const { auth, config } = await start({ acme });
    const text = fc.oneof(fc.string({ unit: 'grapheme', minLength: 1 }), fc.stringMatching(/^[%+&=#?/ a2]{1,8}$/));
    const forms = fc.constantFrom(
      '?$',
      '/?$',
      '?$#_=_',
      '?$#_',
      '#$',
      '#/$',
      '#/callback?$',
      '#/callback#$',
      '?$#/home',
    );
    await fc.assert(
      fc.asyncProperty(text, text, fc.stringMatching(/^[!-~]+$/), forms, async (state, value, code, form) => {
        config.configure({ providers: { acme: { state, scope: [value], clientId: value } } });
        const { params, answer } = await begin(auth, 'acme', { params: { extra: value } });
        expect([params.state, params.scope, params.client_id, params.extra]).toEqual([state, value, value, value]);
        await answer(form.replace('$', () => new URLSearchParams({ code, state })));
        expect(backend.last('POST /auth/acme').json).toEqual({
          code,
          state,
          clientId: value,
          redirectUri: acme.redirectUri,
        });
      }),
      { seed: 6 },
    );
  });

  it('may leave base64 unescaped, and responseParams are passed on', async () => {
    const { auth } = await start({ acme: { ...acme, responseParams: ['session_state'] } });
    await (await begin(auth)).answer('?code=4/a+b==&state=STATE&session_state=s1&other=no');
    expect(backend.requests[0].json).toEqual({
      code: '4/a+b==',
      session_state: 's1',
      clientId: 'client',
      redirectUri: acme.redirectUri,
      state: jasmine.any(String),
    });
    expect(backend.requests[0].credentials).toBe('include');
  });

  it("with responseType 'token id_token' gives the tokens itself, and its nonce is checked", async () => {
    const { auth } = await start({ acme: { ...acme, responseType: 'token id_token' } });
    for (const nonce of ['wrong', undefined]) {
      expect(
        (await failure((await begin(auth)).answer(`#access_token=t1&id_token=${jwt({ nonce })}&state=STATE`))).code,
      ).toBe('nonce_mismatch');
    }
    const { params, answer } = await begin(auth);
    await answer(`#access_token=t1&expires_in=60&id_token=${jwt({ nonce: params.nonce })}&state=STATE`);
    expect([auth.getAccessToken(), auth.claims.sub, backend.requests]).toEqual(['t1', 'user-1', []]);
    expect(auth.getExpiresAt()).toBeLessThanOrEqual(Date.now() + 60_000);
  });

  it("may be an app's own object, which renews and signs out for itself", async () => {
    const own = {
      redirectUri: acme.redirectUri,
      begin: async ({ state }) => ({ url: `https://own.test/?state=${state}`, memo: { secret: 'kept' } }),
      finish: async ({ answer, memo }) => ({
        tokens: { accessToken: `${answer.code}-${memo.secret}`, refreshToken: 'r' },
        body: 'done',
      }),
      renew: async ({ refreshToken }) => ({ accessToken: `renewed-${refreshToken}` }),
      signOut: jasmine.createSpy().and.resolveTo(undefined),
    };
    const { auth, config } = await start({ own });
    config.configure({ refreshTokenUrl: '/auth/refresh', logoutUrl: '/auth/logout' });
    expect([
      await (await begin(auth, 'own')).answer('?code=c&state=STATE'),
      auth.getAccessToken(),
      await auth.updateToken(),
    ]).toEqual(['done', 'c-kept', 'renewed-r']);
    await auth.logout();
    expect([own.signOut.calls.argsFor(0)[0].refreshToken, backend.requests]).toEqual(['r', []]);
  });

  for (const signedIn of [true, false]) {
    it(`is never linked to a user who signed in after it was opened ${signedIn ? 'by another' : 'by a visitor'}`, async () => {
      const { auth } = await start({ acme });
      if (signedIn) auth.setToken(jwt({ sub: 'first' }));
      const { answer } = await begin(auth);
      auth.setToken(jwt({ sub: 'second' }));
      expect([(await failure(answer('?code=c&state=STATE'))).code, backend.requests]).toEqual(['aborted', []]);
    });
  }

  it('on mobile ignores other addresses, and closes the browser at the answer', async () => {
    const { browser, answer } = await begin((await start({ acme })).auth);
    browser.emit('loadstart', `${acme.redirectUri}.evil.test/?error=no`);
    expect(await answer('?code=c&state=STATE')).toEqual({ token: 't' });
    expect(browser.close).toHaveBeenCalled();
  });

  for (const [event, code] of [
    ['exit', 'popup_closed'],
    ['loaderror', 'network'],
  ]) {
    it(`on mobile rejects with ${code} at ${event}`, async () => {
      const { browser, outcome } = await begin((await start({ acme })).auth);
      browser.emit(event);
      expect([(await failure(outcome)).code, browser.close.calls.count()]).toEqual([code, 1]);
    });
  }
});
