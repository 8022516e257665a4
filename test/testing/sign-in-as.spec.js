import { startPlugin } from '../support/aurelia1-app.js';
import { signInAs } from '../../src/testing/index.ts';
import { fakeBackend } from '../support/fake-backend.js';

describe('signInAs', () => {
  let backend;
  beforeEach(() => {
    backend = fakeBackend();
  });

  it('gives the claims to every way of reading them', async () => {
    const { auth, published } = await startPlugin();
    const claims = { sub: '1', name: 'Zoë 🐦 100% ???>>>', roles: ['admin'] };
    signInAs(auth, claims);
    expect([auth.authenticated, auth.isAuthenticated(), auth.hasRole('admin'), auth.hasRole('staff')]).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect([auth.claims, auth.getTokenPayload()]).toEqual([claims, claims]);
    expect(published('auth:change')).toEqual([{ authenticated: true, reason: 'setToken' }]);
  });

  for (const options of [
    { session: 'cookie' },
    { refreshTokenUrl: '/auth/refresh', refreshWith: 'accessToken' },
    { storage: 'memory', refreshTokenUrl: '/auth/refresh', refreshWith: 'cookie' },
  ]) {
    it(`neither expires nor calls the backend under ${JSON.stringify(options)}`, async () => {
      const { auth } = await startPlugin(options);
      signInAs(auth, { exp: 1 });
      expect(await auth.getFreshToken()).toBe(auth.getAccessToken());
      expect([auth.authenticated, backend.requests]).toEqual([true, []]);
    });
  }

  it("does not reach the next test's app", async () => {
    signInAs((await startPlugin()).auth);
    expect((await startPlugin()).auth.isAuthenticated()).toBe(false);
  });

  it('changes the user at a second call, and gives way to logout', async () => {
    const { auth } = await startPlugin();
    signInAs(auth, { sub: 'ann' });
    signInAs(auth, { sub: 'bo' });
    expect(auth.claims).toEqual({ sub: 'bo' });
    await auth.logout();
    expect([auth.isAuthenticated(), auth.claims]).toEqual([false, null]);
  });

  it('names the argument that is wrong', async () => {
    const { auth } = await startPlugin();
    expect(() => signInAs({ sub: 'ann' })).toThrowError(/auth service first/);
    expect(() => signInAs(auth, 'ann')).toThrowError(/claims as an object/);
  });
});
