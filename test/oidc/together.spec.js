// Where an OpenID provider meets the other features.
import { until } from '../support/waiting.js';
import { fakeProvider } from './fake-provider.js';

describe('with an OpenID provider', () => {
  let op;
  beforeEach(() => {
    op = fakeProvider();
  });
  afterEach(() => {
    document.cookie = 'XSRF=; max-age=0';
  });

  const storedKeys = () =>
    new Promise((resolve) => {
      const opening = indexedDB.open('keys_token_dpop');
      opening.onsuccess = () => {
        const request = opening.result.transaction('keys').objectStore('keys').getAll();
        request.onsuccess = () => resolve(request.result.map(({ owner }) => owner).sort());
        opening.result.close();
      };
    });

  it("the CSRF token goes to the app's own servers, and not to another party's API", async () => {
    document.cookie = 'XSRF=of-the-app';
    const apis = { 'https://other.test/': { resource: 'urn:other' }, '/own/': { resource: 'urn:own' } };
    const { http } = await op.signedIn({ apis }, { csrf: { cookie: 'XSRF', header: 'X-CSRF' } });
    await Promise.all([http.fetch('https://other.test/sums'), http.fetch('/own/sums')]);
    const sent = ['GET /sums', 'GET /own/sums'].map((route) => op.backend.last(route).headers);
    expect(sent.map((headers) => [Boolean(headers.authorization), headers['x-csrf']])).toEqual([
      [true, undefined],
      [true, 'of-the-app'],
    ]);
  });

  for (const params of [{}, { prompt: 'login' }, undefined]) {
    it(`signing in there again with the parameters ${JSON.stringify(params)} keeps a session to its tab`, async () => {
      const { auth } = await op.signedIn({}, {}, { remember: false });
      await auth.authenticate('corp', true, null, { params });
      expect([auth.authenticated, Object.keys(localStorage)]).toEqual([true, []]);
    });
  }

  it('remember: false turns single sign-on off for other tabs, until a sign-in that is remembered', async () => {
    sessionStorage.aurelia_token_sign_on = 'tried';
    const { auth } = await op.signedIn({ singleSignOn: true }, {}, { remember: false });
    expect(localStorage.aurelia_token_logged_out).toBeTruthy();
    await auth.authenticate('corp', true, null, { remember: true });
    expect(localStorage.aurelia_token_logged_out).toBeUndefined();
  });

  it("the end of a tab's own session leaves the DPoP key of the browser's", async () => {
    const start = (call, options) => op.signedIn({ dpop: true }, { tokenPrefix: 'keys', ...options }, call);
    const own = await start({ remember: false }, { storage: 'memory' });
    // The next app stands for another tab, which has a sessionStorage of its own.
    sessionStorage.clear();
    await start({}, { storage: 'memory' });
    await until(async () => String(await storedKeys()) === 'browser,tab');
    await own.auth.logout(true);
    await until(async () => (await storedKeys()).length < 2);
    expect(await storedKeys()).toEqual(['browser']);
    indexedDB.deleteDatabase('keys_token_dpop');
  });

  it('the app starts though IndexedDB never answers for the DPoP key', async () => {
    (await op.signedIn({ dpop: true })).stop();
    spyOn(indexedDB, 'open').and.returnValue({});
    expect((await op.start({ dpop: true }, { requestTimeoutSeconds: 600 })).auth.authenticated).toBeTrue();
  });
});
