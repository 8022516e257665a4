import { AuthError } from '../../../src/index.ts';
import { logged, startApp, startPlugin } from '../../support/aurelia1-app.js';
import { fakeBackend, never, offline, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { failure, until } from '../../support/waiting.js';

describe('login', () => {
  const LOGIN = 'POST /auth/login';
  let backend;
  let token;

  beforeEach(() => {
    backend = fakeBackend();
    token = jwt();
    backend.on(LOGIN, { token });
  });

  it('posts the email and password as JSON, and resolves with the reply', async () => {
    const { auth } = await startPlugin();
    expect(await auth.login('a@example.test', 'p&ss "wörd"')).toEqual({ token });
    expect(backend.last(LOGIN).json).toEqual({ email: 'a@example.test', password: 'p&ss "wörd"' });
    expect(localStorage.aurelia_token).toBe(token);
  });

  it('commits the session, then publishes, then navigates', async () => {
    const app = await startApp({}, { at: '#/login' });
    const seen = [];
    for (const event of ['auth:change', 'auth:login'])
      app.auth.on(event, () => seen.push([event, app.auth.authenticated, location.hash]));
    await app.auth.login('a', 'b');
    await app.shows('home');
    expect(seen).toEqual([
      ['auth:change', true, '#/login'],
      ['auth:login', true, '#/login'],
    ]);
    expect(app.events).toEqual([
      ['auth:change', { authenticated: true, reason: 'login' }],
      ['auth:login', { token }],
    ]);
  });

  it('takes an object, an encoded form, URLSearchParams or FormData', async () => {
    const { auth } = await startPlugin();
    const form = new FormData();
    form.set('user', 'd');
    for (const credentials of [{ user: 'a' }, 'user=b%20', new URLSearchParams({ user: 'c&' }), form])
      await auth.login(credentials);
    expect(backend.requests.map(({ text, headers }) => [text, headers['content-type']])).toEqual([
      ['{"user":"a"}', 'application/json'],
      ['user=b%20', 'application/x-www-form-urlencoded'],
      ['user=c%26', 'application/x-www-form-urlencoded'],
      ['{"user":"d"}', 'application/json'],
    ]);
  });

  it("encodes each field once with requestFormat: 'form'", async () => {
    const { auth } = await startPlugin({ requestFormat: 'form' });
    await auth.login({ username: 'a+b@c', password: '%&= é', otp: undefined });
    expect([...new URLSearchParams(backend.last(LOGIN).text)]).toEqual([
      ['username', 'a+b@c'],
      ['password', '%&= é'],
    ]);
  });

  it('refuses credentials that are neither an object nor text', async () => {
    const { auth } = await startPlugin();
    expect((await failure(auth.login(undefined))).code).toBe('config');
    expect(backend.requests).toEqual([]);
  });

  for (const [where, options, body] of [
    ['access_token', {}, { access_token: 't', token: 'other' }],
    ['tokenRoot and tokenName', { tokenRoot: 'data', tokenName: 'jwt' }, { data: { jwt: 't' } }],
    ['an object under responseTokenProp', { tokenRoot: 'data' }, { access_token: { data: { token: 't' } } }],
    ['a dotted path', { responseTokenProp: 'a.b.0' }, { a: { b: ['t'] } }],
    ['a key with a dot in it', { responseTokenProp: '.token' }, { '.token': 't' }],
    ['a bare text reply', { responseTokenProp: (text) => text }, 't'],
    [
      'a header',
      { responseTokenProp: (_, response) => response.headers.get('x-token') },
      () => reply(204, undefined, { 'x-token': 't' }),
    ],
  ]) {
    it(`finds the token by ${where}`, async () => {
      backend.on(LOGIN, body);
      const { auth } = await startPlugin(options);
      await auth.login('a', 'b');
      expect(auth.getAccessToken()).toBe('t');
    });
  }

  for (const opaque of [
    'abc',
    'a.b.c',
    '1|Zm9v+/=',
    'a.b.c.d.e',
    '..',
    'e30.bnVsbA.x',
    'e30.W10.x',
    'with a space',
    'x'.repeat(65_536),
  ]) {
    it(`signs in with the opaque token ${opaque.slice(0, 14)}, and again after a reload`, async () => {
      backend.on(LOGIN, { token: opaque });
      await (await startPlugin()).auth.login('a', 'b');
      const { auth } = await startPlugin();
      expect([auth.isAuthenticated(), auth.getAccessToken() === opaque, auth.claims, auth.getTokenPayload()]).toEqual([
        true,
        true,
        null,
        null,
      ]);
    });
  }

  it('reads claims beyond ASCII from both tokens', async () => {
    const name = 'Zoë 山田 🎉 100% ???>>>';
    backend.on(LOGIN, { token: jwt({ name }), id_token: jwt({ nickname: name }) });
    const { auth } = await startPlugin();
    await auth.login('a', 'b');
    expect([auth.claims.name, auth.getTokenPayload().name, auth.getIdTokenPayload().nickname]).toEqual([
      name,
      name,
      name,
    ]);
  });

  for (const rejecting of [false, true]) {
    for (const [what, answer, code] of [
      ['a 401', () => reply(401, { message: 'No' }), 'http'],
      ['a 502 in HTML', () => reply(502, '<h1>Bad gateway</h1>'), 'http'],
      ['a 200 with success: false', { success: false }, 'token_missing'],
      ['a 200 in HTML', '<!doctype html>', 'token_missing'],
      ['an empty 200', () => reply(200), 'token_missing'],
      ['a token that is no string', { token: { nested: true } }, 'token_missing'],
      ['a token past the limit', { token: 'x'.repeat(65_537) }, 'token_invalid'],
      ['a token with a line break', { token: 'a\r\nX-Evil: 1' }, 'token_invalid'],
      ['a token that has expired', () => ({ token: jwt({}, -5) }), 'token_invalid'],
      ['no network', offline, 'network'],
      ['a server that never answers', never, 'timeout'],
      ['a body that never ends', () => new Response(new ReadableStream()), 'timeout'],
    ]) {
      it(`fails with ${code} on ${what} and keeps the session${rejecting ? ', on a client that rejects error responses' : ''}`, async () => {
        const app = await startPlugin({}, { client: (config) => rejecting && config.rejectErrorResponses() });
        await app.auth.login('a', 'b');
        const before = { ...localStorage };
        app.events.length = 0;
        if (code === 'timeout') app.config.configure({ requestTimeoutSeconds: 0.05 });
        backend.on(LOGIN, answer);
        const error = await failure(app.auth.login('a', 'b'));
        expect([error instanceof AuthError, error.code]).toEqual([true, code]);
        expect([{ ...localStorage }, app.auth.getAccessToken()]).toEqual([before, token]);
        expect(app.events).toEqual([['auth:error', error]]);
      });
    }
  }

  it("gives a refusal's status and body, as a Response would", async () => {
    backend.on(LOGIN, reply(400, { error: 'invalid_grant', error_description: 'Wrong' }));
    const error = await failure((await startPlugin()).auth.login('a', 'b'));
    expect([error.status, error.error, error.description]).toEqual([400, 'invalid_grant', 'Wrong']);
    expect(await error.json()).toEqual(error.body);
    expect(await error.text()).toBe('{"error":"invalid_grant","error_description":"Wrong"}');
  });

  it('gives a refusal that is one JSON string', async () => {
    backend.on(LOGIN, reply(400, '"Wrong password"'));
    expect(await (await failure((await startPlugin()).auth.login('a', 'b'))).json()).toBe('Wrong password');
  });

  it('names the keys of a reply without a token, and leaks no secret to a message, a log or JSON', async () => {
    backend.on(LOGIN, { jwt: token, echo: 'hunter2' });
    const error = await failure(
      (await startPlugin({ loginUrl: '/auth/login?key=hunter2' })).auth.login('a', 'hunter2'),
    );
    expect(error.message).toBe(
      "The reply from /auth/login has no token. Its keys are: jwt, echo. Set responseTokenProp to the one that holds it, which may be 'jwt'.",
    );
    expect(logged).toEqual([['error', `AuthError [token_missing]: ${error.message}`]]);
    expect(JSON.stringify([error, error.stack, error.cause])).not.toMatch(/hunter2|unsigned/);
  });

  it('stops when its signal aborts, without an error event', async () => {
    backend.on(LOGIN, never);
    const app = await startPlugin();
    const controller = new AbortController();
    const login = app.auth.login('a', 'b', { signal: controller.signal });
    controller.abort();
    expect([(await failure(login)).code, app.events]).toEqual(['aborted', []]);
  });

  it('drops a reply that comes after a logout, or after a later login', async () => {
    const waiting = backend.hold(LOGIN);
    const { auth } = await startPlugin();
    const beforeLogout = failure(auth.login('a', 'b'));
    await until(() => waiting.length === 1);
    await auth.logout();
    const [earlier, later] = [failure(auth.login('c', 'd')), auth.login('e', 'f')];
    await until(() => waiting.length === 3);
    const answer = (email, body) => waiting[backend.requests.findIndex(({ json }) => json.email === email)](body);
    answer('a', { token: 'first' });
    expect([(await beforeLogout).code, auth.authenticated]).toEqual(['aborted', false]);
    answer('e', { token: 'third' });
    await later;
    answer('c', { token: 'second' });
    expect([(await earlier).code, auth.getAccessToken()]).toEqual(['aborted', 'third']);
  });

  it('is not broken by subscribers that throw or reject, and a disposed one hears nothing', async () => {
    const { auth } = await startPlugin();
    const heard = [];
    auth.on('auth:login', () => {
      throw new Error('one');
    });
    auth.on('auth:login', () => Promise.reject(new Error('two')));
    auth.on('auth:login', () => heard.push('disposed')).dispose();
    auth.on('auth:login', () => heard.push('last'));
    await auth.login('a', 'b');
    await until(() => logged.length === 2);
    expect([heard, auth.authenticated]).toEqual([['last'], true]);
  });

  for (const [options, clientBaseUrl, url] of [
    [{ baseUrl: 'https://api.test/v1/' }, '', 'https://api.test/v1/auth/login'],
    [{ baseUrl: 'https://api.test/v1', loginUrl: 'in?next=//x' }, '', 'https://api.test/v1/in?next=//x'],
    [{ baseUrl: 'https://api.test', loginUrl: 'https://id.test/in' }, '', 'https://id.test/in'],
    [{}, 'https://api.test/v1', 'https://api.test/v1/auth/login'],
    [{}, 'https://api.test/v1/', 'https://api.test/v1/auth/login'],
  ]) {
    it(`joins ${JSON.stringify(options)} and the client's base "${clientBaseUrl}"`, async () => {
      const { auth } = await startPlugin(options, { client: (config) => config.withBaseUrl(clientBaseUrl) });
      backend.on(`POST ${new URL(url).pathname}`, { token });
      await auth.login('a', 'b');
      expect(backend.requests[0].url).toBe(url);
    });
  }
});

describe('signup', () => {
  it('signs in, publishes and navigates as a login does', async () => {
    const backend = fakeBackend();
    backend.on('POST /auth/signup', { token: 't' });
    const app = await startApp({}, { at: '#/orders/3' });
    await app.auth.signup('Name', 'a@example.test', 'p');
    await app.shows('orders');
    expect(backend.requests[0].json).toEqual({ displayName: 'Name', email: 'a@example.test', password: 'p' });
    expect(app.published('auth:signup')).toEqual([{ token: 't' }]);
  });

  it('without loginOnSignup, resolves with null for an empty reply and goes to signupRedirect', async () => {
    fakeBackend().on('POST /auth/signup', reply(201));
    const app = await startApp({ loginOnSignup: false });
    expect(await app.auth.signup({ name: 'Name' })).toBeNull();
    await app.shows('login');
    expect(app.events).toEqual([['auth:signup', null]]);
  });
});
