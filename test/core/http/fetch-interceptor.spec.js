import { logged, startPlugin } from '../../support/aurelia1-app.js';
import { HttpClient } from 'aurelia-fetch-client';
import fc from 'fast-check';
import { FetchConfig } from '../../../src/index.ts';
import { expireToken } from '../../support/clock.js';
import { fakeBackend, never, reply } from '../../support/fake-backend.js';
import { renewing, rotatingApi } from '../../support/rotating-api.js';
import { failure, until } from '../../support/waiting.js';

describe('the token interceptor', () => {
  let backend;
  let api;

  beforeEach(() => {
    backend = fakeBackend();
    api = rotatingApi(backend);
  });

  async function signedIn(options, client) {
    const app = await startPlugin(options, { client });
    await app.auth.login('a', 'b');
    return app;
  }

  async function headersSent(client, url, init) {
    await client.fetch(url, init);
    return backend.requests.at(-1).headers;
  }

  it('shapes the header by authHeader and authToken', async () => {
    const { http } = await signedIn({ authHeader: 'X-Token', authToken: '' });
    expect((await headersSent(http, '/api/data'))['x-token']).toBe(api.access);
  });

  it("keeps a caller's own header, and leaves its 401 alone", async () => {
    const { auth, http } = await signedIn({ ...renewing, logoutOnInvalidToken: true });
    expect((await headersSent(http, '/api/data', { headers: { Authorization: 'Basic abc' } })).authorization).toBe(
      'Basic abc',
    );
    expect([api.refreshes(), auth.authenticated]).toEqual([0, true]);
  });

  it("with httpInterceptor: false does nothing, while the plugin's own calls and auth.fetch carry the token", async () => {
    const { auth, http } = await signedIn({ httpInterceptor: false });
    expect([
      (await http.fetch('/api/data')).status,
      (await auth.fetch('/api/data')).status,
      await auth.getMe(),
    ]).toEqual([401, 200, { received: '' }]);
  });

  it("FetchConfig keeps the client's defaults, and installs once, ahead of the retry interceptor", async () => {
    const app = await signedIn({}, (config) =>
      config.withDefaults({ cache: 'no-store', headers: { accept: 'text/csv', apikey: 'k' } }).withRetry(),
    );
    app.get(FetchConfig).configure();
    expect([app.http.interceptors.length, app.http.interceptors[0], app.http.defaults.cache]).toEqual([
      2,
      app.auth.tokenInterceptor,
      'no-store',
    ]);
    expect(await headersSent(app.http, '/api/data')).toEqual(
      jasmine.objectContaining({ accept: 'text/csv', apikey: 'k', 'content-type': 'application/json' }),
    );
  });

  it("puts the token on the app's own request to an address that the plugin is calling too", async () => {
    const { auth, http } = await signedIn();
    const [, response] = await Promise.all([auth.getMe(), http.fetch('/auth/me')]);
    expect(response.status).toBe(200);
  });

  it("never leaves an earlier user's token on a Request that is sent again", async () => {
    const { auth, http } = await signedIn();
    const request = new Request('/api/data');
    await http.fetch(request);
    await auth.login('c', 'd');
    expect((await headersSent(http, request)).authorization).toBe(`Bearer ${api.access}`);
    await auth.logout();
    expect((await headersSent(http, request)).authorization).toBeUndefined();
  });

  it('lets a response from an earlier interceptor pass untouched', async () => {
    const cached = Object.defineProperty(new Response('cached'), 'url', { value: `${location.origin}/api/cached` });
    const { http } = await signedIn({}, (config) =>
      config.withInterceptor({ request: (request) => (request.url === cached.url ? cached : request) }),
    );
    expect((await http.fetch('/api/cached')).headers.has('authorization')).toBeFalse();
  });

  it("leaves the client's own JSON media type on the plugin's calls, but not on a form", async () => {
    const type = 'application/vnd.shop.v2+json';
    const { auth } = await signedIn({}, (config) =>
      config.withDefaults({ headers: { accept: type, 'Content-Type': type } }),
    );
    await auth.login('user=a');
    expect(backend.requests.map(({ headers }) => [headers.accept, headers['content-type']])).toEqual([
      [type, type],
      [type, 'application/x-www-form-urlencoded'],
    ]);
  });

  for (const [refreshTokenUrl, path] of [
    ['/graphql', '/graphql'],
    ['/token', '/api/push/token'],
  ]) {
    it(`puts the token on a POST to ${path} during a refresh at ${refreshTokenUrl}`, async () => {
      const { auth, http } = await signedIn({ refreshTokenUrl });
      const waiting = backend.hold(`POST ${refreshTokenUrl}`);
      void auth.updateToken();
      await until(() => waiting.length);
      backend.on(`POST ${path}`, {});
      expect((await headersSent(http, path, { method: 'POST', body: '{"query":1}' })).authorization).toBe(
        `Bearer ${api.access}`,
      );
    });
  }

  it('waits for renewal in an app that has replaced the global Promise', async () => {
    const { auth, http } = await signedIn(renewing);
    expireToken(auth);
    const Native = Promise;
    window.Promise = class extends Native {};
    const request = http.fetch('/api/data', { method: 'POST', body: '1' }).finally(() => {
      window.Promise = Native;
    });
    expect([(await request).status, backend.asked('POST /api/data').length, api.refreshes()]).toEqual([200, 1, 1]);
  });

  describe('sends the token', () => {
    const clientOn = (baseUrl, auth) =>
      new HttpClient().configure((config) => config.withBaseUrl(baseUrl).withInterceptor(auth.tokenInterceptor));

    it("to the page's origin, baseUrl's and the client's own, and logs each other origin once", async () => {
      const { auth } = await signedIn({ baseUrl: 'https://api.test/' });
      const client = clientOn('https://second.test/v1/', auth);
      const trusted = [`${location.origin}/x`, 'https://API.test:443/x', 'x'];
      const others = [
        'http://api.test/',
        'https://api.test:444/',
        'https://api.test.evil.test/',
        'https://evil.test/https://api.test/',
        '//evil.test/',
        'https://evil.test/again',
      ];
      for (const url of [...trusted, ...others])
        expect('authorization' in (await headersSent(client, url)))
          .withContext(url)
          .toBe(trusted.includes(url));
      expect(logged.length).toBe(5);
    });

    it("to a client's base URL only if listed, once allowedOrigins is set", async () => {
      const { auth } = await signedIn({ allowedOrigins: ['https://listed.test/'] });
      expect((await headersSent(clientOn('https://listed.test/', auth), 'x')).authorization).toBeDefined();
      expect((await headersSent(clientOn('https://other.test/', auth), 'x')).authorization).toBeUndefined();
    });

    it('exactly where the parsed origin is a trusted one', async () => {
      const { auth } = await signedIn({ allowedOrigins: ['https://api.test'] });
      const pieces = fc.array(
        fc.constantFrom(
          'api.test',
          'evil.test',
          '.',
          '/',
          '\\',
          '?',
          '#',
          ':443',
          ':8',
          '@',
          '%2f',
          '\t',
          'API',
          location.host,
        ),
        { maxLength: 4 },
      );
      const urls = fc
        .tuple(fc.constantFrom('https://api.test', 'https://', 'http://', '//', '/', 'blob:https://api.test'), pieces)
        .map(([start, rest]) => start + rest.join(''));
      fc.assert(
        fc.property(urls, (url) => {
          const parsed = URL.parse(url, location.href);
          fc.pre(parsed && !parsed.username && !parsed.password);
          const sent = auth.tokenInterceptor.request(new Request(url)).headers.has('authorization');
          expect(sent)
            .withContext(url)
            .toBe(parsed.protocol !== 'blob:' && [location.origin, 'https://api.test'].includes(parsed.origin));
        }),
        { seed: 4, numRuns: 1000 },
      );
    });
  });

  describe('after a 401', () => {
    const copying = { request: (request) => new Request(request) };
    const orders = {
      alone: (ours) => [ours],
      'installed twice': (ours) => [ours, ours],
      'after rejectErrorResponses': (ours, rejecting) => [rejecting, ours],
      'before rejectErrorResponses': (ours, rejecting) => [ours, rejecting],
      'after an interceptor that copies requests': (ours) => [copying, ours],
    };

    function clientWith(auth, order) {
      const [rejecting] = new HttpClient().configure((config) => config.rejectErrorResponses()).interceptors;
      return new HttpClient().configure((config) =>
        order(auth.tokenInterceptor, rejecting).forEach((each) => config.withInterceptor(each)),
      );
    }

    for (const [name, order] of Object.entries(orders)) {
      it(`renews once for many requests and sends each again with its body, ${name}`, async () => {
        const client = clientWith((await signedIn(renewing)).auth, order);
        api.revoke();
        const bodies = ['one', 'twö', 'three'];
        const replies = await Promise.all(
          bodies.map(async (body) => (await client.fetch('/api/data', { method: 'POST', body })).json()),
        );
        expect([replies.map(({ received }) => received), api.refreshes(), client.activeRequestCount]).toEqual([
          bodies,
          1,
          0,
        ]);
      });
    }

    for (const [name, order] of Object.entries({
      ...orders,
      'before an interceptor that copies requests': (ours) => [ours, copying],
    })) {
      it(`sends a request again only once, and keeps the session, ${name}`, async () => {
        const { auth } = await signedIn(renewing);
        backend.on('GET /api/data', reply(401));
        const outcome = await clientWith(auth, order)
          .fetch('/api/data')
          .catch((response) => response);
        expect([outcome.status, backend.asked('GET /api/data').length, api.refreshes(), auth.authenticated]).toEqual([
          401,
          2,
          1,
          true,
        ]);
      });
    }

    it('gives a later interceptor that parses responses a response to parse', async () => {
      const client = clientWith((await signedIn(renewing)).auth, (ours) => [
        ours,
        { response: (response) => response.json() },
      ]);
      api.revoke();
      expect(await client.fetch('/api/data')).toEqual({ received: '' });
    });

    it("puts the newest token on the retry interceptor's retries", async () => {
      const { auth, http } = await signedIn(renewing, (config) =>
        config.rejectErrorResponses().withRetry({ interval: 1 }),
      );
      backend.on('GET /api/busy', async () => (api.refreshes() ? {} : (await auth.updateToken(), reply(503))));
      await http.fetch('/api/busy');
      expect(backend.last('GET /api/busy').headers.authorization).toBe(`Bearer ${api.access}`);
    });

    it('does not wait on its own refresh when an interceptor rewrites addresses', async () => {
      const prefixing = {
        request: async (request) =>
          request.url.endsWith('/refresh')
            ? new Request('/v2/auth/refresh', { method: 'POST', headers: request.headers, body: await request.text() })
            : request,
      };
      backend.on('POST /v2/auth/refresh', api.refresh);
      const { auth, http } = await signedIn(renewing, (config) => config.withInterceptor(prefixing));
      expireToken(auth);
      expect([(await http.fetch('/api/data')).status, backend.asked('POST /v2/auth/refresh').length]).toEqual([200, 1]);
    });

    it('renews for auth.fetch and for getMe, each sent twice in all', async () => {
      const { auth } = await signedIn(renewing);
      api.revoke();
      expect(
        await (await auth.fetch(new Request('/api/data', { method: 'POST', body: new Blob(['blob']) }))).json(),
      ).toEqual({ received: 'blob' });
      backend.on('GET /auth/me', reply(401));
      expect((await failure(auth.getMe())).status).toBe(401);
      expect([backend.asked('GET /auth/me').length, api.refreshes()]).toEqual([2, 2]);
    });

    it('stops renewing for a server that refuses every new token', async () => {
      const { http } = await signedIn(renewing);
      backend.on('GET /api/data', reply(401));
      for (let request = 0; request < 10; request += 1) await http.fetch('/api/data');
      expect(api.refreshes()).toBe(3);
    });

    it('does not renew for a refused login', async () => {
      const { auth } = await signedIn({ ...renewing, logoutOnInvalidToken: true });
      backend.on('POST /auth/login', reply(401));
      await failure(auth.login('a', 'wrong'));
      expect([api.refreshes(), auth.authenticated]).toEqual([0, true]);
    });

    it('stops waiting for the renewal when the request is aborted', async () => {
      const { http } = await signedIn(renewing);
      const controller = new AbortController();
      backend.on('POST /auth/refresh', () => (controller.abort(), never()));
      api.revoke();
      expect((await failure(http.fetch('/api/data', { signal: controller.signal }))).name).toBe('AbortError');
    });

    for (const [what, options, refresh, ends] of [
      ['there is no renewal', {}, undefined, true],
      ['the new token is refused too', renewing, undefined, true],
      ['renewal is only down', renewing, reply(503), false],
    ]) {
      it(`with logoutOnInvalidToken, ${ends ? 'ends' : 'keeps'} the session when ${what}`, async () => {
        const app = await signedIn({ ...options, logoutOnInvalidToken: true });
        backend.on('GET /api/data', reply(401));
        if (refresh) backend.on('POST /auth/refresh', refresh);
        await app.http.fetch('/api/data');
        expect([app.auth.authenticated, app.published('auth:expired').length]).toEqual([!ends, Number(ends)]);
      });
    }

    it("does not end a new session for the old one's 401", async () => {
      const { auth, http } = await signedIn({ logoutOnInvalidToken: true });
      const waiting = backend.hold('GET /api/data');
      const request = http.fetch('/api/data');
      await until(() => waiting.length);
      await auth.login('c', 'd');
      waiting[0](reply(401));
      expect([(await request).status, auth.authenticated]).toEqual([401, true]);
    });
  });
});
