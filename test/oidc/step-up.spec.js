import { offline, reply } from '../support/fake-backend.js';
import { failure } from '../support/waiting.js';
import { fakeProvider } from './fake-provider.js';

describe('a step-up challenge', () => {
  const API = 'https://api.test/orders';
  const STRONGER = 'Bearer error="insufficient_user_authentication", acr_values="urn:mfa", max_age=60';
  const CAPABLE = { access_token: { xms_cc: { values: ['cp1'] } } };
  const DEMANDED = { access_token: { acrs: { essential: true, value: 'c1' } } };
  const MERGED = JSON.stringify({ access_token: { ...CAPABLE.access_token, ...DEMANDED.access_token } });
  const CLAIMS = `Bearer realm="", error="insufficient_claims", claims="${btoa(JSON.stringify(DEMANDED))}"`;
  const entra = { params: { claims: JSON.stringify(CAPABLE) }, apis: { [API]: { scope: 'api://orders/read' } } };
  let op;

  beforeEach(() => {
    op = fakeProvider();
  });

  const challengeWith = (header) => op.backend.on('GET /orders', reply(401, {}, { 'www-authenticate': header }));
  const tokensSent = () => op.backend.asked('GET /orders').map(({ headers }) => headers.authorization);

  for (const [header, params] of [
    [STRONGER, { acr_values: 'urn:mfa', max_age: '60' }],
    ['Basic realm="a, b", DPoP max_age="0", error=insufficient_user_authentication', { max_age: '0' }],
    ['Bearer error="insufficient_claims", claims="%%"', {}],
  ]) {
    it(`is published, and neither renews nor ends the session: ${header}`, async () => {
      const app = await op.signedIn({}, { logoutOnInvalidToken: true });
      challengeWith(header);
      expect((await app.http.fetch('/orders?page=2')).status).toBe(401);
      const url = `${location.origin}/orders?page=2`;
      expect(app.published('auth:step-up')).toEqual([{ provider: 'corp', url, params }]);
      expect([op.refreshes, app.auth.authenticated]).toEqual([[], true]);
    });
  }

  it("names a scope that it demands together with the session's own", async () => {
    const app = await op.signedIn({}, {}, { scope: 'email' });
    challengeWith('Bearer error="insufficient_user_authentication", scope="pay"');
    await app.http.fetch('/orders');
    expect(app.published('auth:step-up')[0].params).toEqual({ scope: 'openid email pay' });
  });

  it('is not read into the description of another error', async () => {
    const app = await op.signedIn();
    challengeWith('Bearer error="invalid_token", error_description="not error=\\"insufficient_user_authentication\\""');
    await app.http.fetch('/orders');
    expect([app.published('auth:step-up'), op.refreshes.length]).toEqual([[], 1]);
  });

  it("is met by a sign-in that keeps the session's remember, scope and parameters", async () => {
    const app = await op.signedIn({}, {}, { remember: false, scope: 'email', params: { organization: 'acme' } });
    challengeWith(STRONGER);
    await app.http.fetch('/orders');
    const [{ provider, params }] = app.published('auth:step-up');
    await app.auth.authenticate(provider, true, null, { params });
    expect(Object.fromEntries(op.visits[1])).toEqual(
      jasmine.objectContaining({ ...params, scope: 'openid email', organization: 'acme' }),
    );
    expect([localStorage.aurelia_token, sessionStorage.aurelia_token]).toEqual([undefined, app.auth.getAccessToken()]);
  });

  for (const header of [STRONGER, 'Bearer error="insufficient_user_authentication"']) {
    it(`is an error in place of an event when it comes again right after its step-up: ${header}`, async () => {
      const app = await op.signedIn();
      challengeWith(header);
      await app.http.fetch('/orders');
      await app.auth.authenticate('corp', true, null, app.published('auth:step-up')[0]);
      expect((await app.http.fetch('/orders')).status).toBe(401);
      expect(app.published('auth:step-up').length).toBe(1);
      expect(app.published('auth:error').map(({ code }) => code)).toEqual(['provider_error']);
    });
  }

  it('is published again when the user has closed the window of the step-up', async () => {
    const app = await op.signedIn();
    challengeWith(STRONGER);
    await app.http.fetch('/orders');
    op.userLeaves = true;
    await failure(app.auth.authenticate('corp', true, null, app.published('auth:step-up')[0]));
    await app.http.fetch('/orders');
    expect(app.published('auth:step-up').length).toBe(2);
  });

  for (const [whose, url, fetches] of [
    ["the session's", '/orders', 0],
    ["an API's", API, 1],
  ]) {
    async function refusedForClaims() {
      const app = await op.signedIn(entra, { logoutOnInvalidToken: true });
      challengeWith(CLAIMS);
      expect((await app.http.fetch(url)).status).toBe(401);
      op.backend.on('GET /orders', {});
      return app;
    }

    it(`for claims retires ${whose} token in every tab, and its next fetch sends them`, async () => {
      const app = await refusedForClaims();
      expect(app.published('auth:step-up').map(({ params }) => params)).toEqual([{ claims: MERGED }]);
      expect([op.refreshes.length, app.published('auth:refresh')]).toEqual([fetches, []]);
      const other = await op.start(entra);
      await other.http.fetch(url);
      await app.http.fetch(url);
      const [refused, ...later] = tokensSent();
      expect([later.includes(refused), new Set(later).size]).toEqual([false, 1]);
      await app.auth.updateToken();
      expect([op.exchange, ...op.refreshes].map(({ claims }) => claims)).toEqual([
        ...Array(1 + fetches).fill(entra.params.claims),
        MERGED,
        entra.params.claims,
      ]);
    });

    it(`for claims that need the user keeps the session, and replaces ${whose} token without them`, async () => {
      const app = await refusedForClaims();
      op.answer = ({ claims }, issue) => (claims === MERGED ? reply(400, { error: 'interaction_required' }) : issue());
      expect((await app.http.fetch(url)).status).toBe(200);
      expect([new Set(tokensSent()).size, app.auth.authenticated]).toEqual([2, true]);
    });

    it(`for claims sends no request while ${whose} token cannot be replaced`, async () => {
      const app = await refusedForClaims();
      op.answer = offline;
      expect((await failure(app.http.fetch(url))).code).toBe('provider_error');
      expect([tokensSent().length, app.auth.authenticated]).toEqual([1, true]);
    });
  }
});
