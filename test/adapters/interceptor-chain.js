// How the plugin shares a fetch client with the app's own interceptors, on both Aurelia versions.
import { fakeClock } from '../support/clock.js';
import { fakeBackend, reply } from '../support/fake-backend.js';
import { renewing, rotatingApi } from '../support/rotating-api.js';
import { failure, until } from '../support/waiting.js';

/** Where an interceptor of the app stands, seen from the plugin's. */
const PLACES = {
  before: (list, interceptor) => list.unshift(interceptor),
  after: (list, interceptor) => list.push(interceptor),
};

export function describeInterceptorChain(version, startApp) {
  let backend;
  let api;

  async function signedIn() {
    backend = fakeBackend();
    api = rotatingApi(backend);
    const app = await startApp(renewing, { routes: [{ path: '', name: 'home' }] });
    await app.auth.login('a', 'b');
    backend.on('POST /api/orders', ({ headers, text }) =>
      headers.authorization === `Bearer ${api.access}` ? { data: { text, tag: headers['x-tag'] } } : reply(401),
    );
    return app;
  }

  const post = (app) => app.http.fetch('/api/orders', { method: 'POST', body: '"one"' });
  const isApiCall = (request) => request.url.includes('/api/');

  for (const [place, put] of Object.entries(PLACES)) {
    describe(`${version}, with an interceptor ${place} the plugin's:`, () => {
      const add = (app, interceptor) => app.http.configure(({ interceptors }) => void put(interceptors, interceptor));

      it('runs each hook once for a call that is sent again, and shows it only the final reply', async () => {
        const app = await signedIn();
        const seen = [];
        add(app, {
          request(request) {
            if (!isApiCall(request)) return request;
            seen.push('request');
            request.headers.append('x-tag', 'once');
            return request;
          },
          async response(response, request) {
            if (!isApiCall(request)) return response;
            seen.push(response.status);
            return Response.json((await response.json()).data);
          },
        });
        api.revoke();
        expect(await (await post(app)).json()).toEqual({ text: '"one"', tag: 'once' });
        expect([seen, api.refreshes()]).toEqual([['request', 200], 1]);
      });

      it('sends a POST again that was handed on as a new Request', async () => {
        const app = await signedIn();
        add(app, { request: (request) => new Request(request, { headers: [...request.headers, ['x-tag', 'new']] }) });
        api.revoke();
        expect(await (await post(app)).json()).toEqual({ data: { text: '"one"', tag: 'new' } });
      });

      it("sends one Authorization value on the plugin's own calls when the app appends its own", async () => {
        const app = await signedIn();
        add(app, {
          request(request) {
            request.headers.append('Authorization', `Bearer ${app.auth.getAccessToken()}`);
            return request;
          },
        });
        await app.auth.getMe();
        expect(backend.last('GET /auth/me').headers.authorization).toBe(`Bearer ${api.access}`);
      });
    });
  }

  describe(`${version}:`, () => {
    it('posts a wrong password and a refused refresh once, under withRetry', async () => {
      const app = await signedIn();
      app.http.configure((config) => config.rejectErrorResponses().withRetry({ interval: 1 }));
      backend.requests.length = 0;
      backend.on('POST /auth/login', reply(401));
      backend.on('POST /auth/refresh', reply(401));
      expect((await failure(app.auth.login('a', 'wrong'))).status).toBe(401);
      expect((await failure(app.auth.updateToken())).code).toBe('session_expired');
      expect(backend.requests.map(({ route }) => route)).toEqual(['POST /auth/login', 'POST /auth/refresh']);
    });

    it('names an interceptor that awaits getFreshToken when the refresh times out', async () => {
      const app = await signedIn();
      let isWaiting = false;
      function request(given) {
        isWaiting = true;
        return app.auth.getFreshToken().then(() => given);
      }
      app.http.configure((config) => config.withInterceptor({ request }));
      const clock = fakeClock();
      try {
        clock.sleep(3_600_000);
        const failed = failure(app.auth.updateToken());
        await until(() => isWaiting);
        await clock.pass(30_000);
        const { code, message } = await failed;
        expect([code, message]).toEqual(['timeout', jasmine.stringContaining('getFreshToken')]);
      } finally {
        await app.auth.logout(true);
        clock.uninstall();
      }
    });
  });
}
