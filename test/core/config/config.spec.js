import fc from 'fast-check';
import { AuthError, BaseConfig } from '../../../src/index.ts';
import { logged, startPlugin } from '../../support/aurelia1-app.js';

describe('configure', () => {
  it("starts from aurelia-auth's defaults", () => {
    expect(new BaseConfig().current).toEqual(
      jasmine.objectContaining({
        baseUrl: '/',
        loginUrl: '/auth/login',
        signupUrl: '/auth/signup',
        profileUrl: '/auth/me',
        unlinkUrl: '/auth/unlink/',
        unlinkMethod: 'get',
        loginOnSignup: true,
        loginRoute: '/login',
        signupRoute: '/signup',
        loginRedirect: '#/',
        logoutRedirect: '#/',
        signupRedirect: '#/login',
        platform: 'browser',
        httpInterceptor: true,
        authHeader: 'Authorization',
        authToken: 'Bearer',
        withCredentials: true,
        storage: 'localStorage',
        tokenPrefix: 'aurelia',
        tokenName: 'token',
        idTokenName: 'id_token',
        tokenRoot: false,
        responseTokenProp: 'access_token',
        responseIdTokenProp: 'id_token',
      }),
    );
  });

  it('takes a callback, which may be asynchronous', async () => {
    const { config } = await startPlugin(async (base) => base.configure(await Promise.resolve({ loginUrl: '/in' })));
    expect(config.current.loginUrl).toBe('/in');
  });

  it('finds the stored session when the prefix arrives later', async () => {
    localStorage.shop_token = 'stored';
    const { auth, config } = await startPlugin();
    config.configure({ tokenPrefix: 'shop' });
    expect([auth.authenticated, auth.getAccessToken()]).toEqual([true, 'stored']);
  });

  for (const [options, message] of [
    [{ storage: 'cookie' }, /^storage must be 'localStorage' or/],
    [{ storage: { getItem() {} } }, /getItem, setItem and removeItem/],
    [{ loginUrl: 7 }, /^loginUrl must be a string/],
    [{ authHeader: 'X Auth' }, /^authHeader must be a header name/],
    [{ requestTimeoutSeconds: NaN }, /^requestTimeoutSeconds must be a number above 0/],
    [{ allowedOrigins: ['api.example.com'] }, /^allowedOrigins must be a list of origins/],
    [{ allowedOrigins: ['localhost:3000'] }, /^allowedOrigins/],
    [{ allowedOrigins: ['https://*.example.com'] }, /^allowedOrigins/],
    [{ csrf: { cookie: 'X' } }, /^csrf must be/],
    [{ providers: { google: 'id' } }, /^providers.google must be an object/],
    [{ providers: { google: { scope: 3 } } }, /^providers.google.scope must be/],
    [{ providers: { own: { begin() {} } } }, /^providers.own.finish must be a function/],
  ]) {
    it(`refuses ${JSON.stringify(options)} and changes nothing`, () => {
      const config = new BaseConfig();
      expect(() => config.configure({ signupUrl: '/new', ...options })).toThrowError(AuthError, message);
      expect(config.current).toEqual(new BaseConfig().current);
    });
  }

  it('warns of an unknown option, and drops a client secret', () => {
    const config = new BaseConfig();
    config.configure({ loginURL: '/x', providers: { google: { clientSecret: 's3cret', client_secret: 's3cret' } } });
    expect(logged.map(([, line]) => line.split(' is ')[0])).toEqual([
      'The option loginURL',
      'clientSecret',
      'client_secret',
    ]);
    expect(JSON.stringify([config.current, logged])).not.toContain('s3cret');
  });

  it('accepts its own options back without a warning', () => {
    const config = new BaseConfig();
    config.configure(new BaseConfig().current);
    expect(logged).toEqual([]);
  });

  it('keeps the last value of each option and provider field, and never changes what it is given', () => {
    const some = (fields) => fc.record(fields, { requiredKeys: [] });
    const provider = some({
      clientId: fc.option(fc.string(), { nil: undefined }),
      scope: fc.array(fc.string({ minLength: 1 })),
    });
    const providers = fc.dictionary(fc.constantFrom('google', 'own', '__proto__', 'constructor'), provider);
    const { google } = new BaseConfig().current.providers;
    fc.assert(
      fc.property(fc.array(some({ loginUrl: fc.option(fc.string(), { nil: undefined }), providers })), (calls) => {
        const config = new BaseConfig();
        const { current } = config;
        const before = JSON.stringify(calls);
        for (const options of calls) config.configure(options);
        const last = (read) => calls.map(read).findLast((value) => value !== undefined);
        expect(current.loginUrl).toBe(last((options) => options.loginUrl) ?? '/auth/login');
        expect(current.providers.google.scope).toEqual(
          last((options) => options.providers?.google?.scope) ?? google.scope,
        );
        expect(current.providers.google.authorizationEndpoint).toBe(google.authorizationEndpoint);
        expect(current.providers.own?.clientId).toBe(last((options) => options.providers?.own?.clientId));
        expect([JSON.stringify(calls), {}.clientId, Object.clientId, Object.getPrototypeOf(current.providers)]).toEqual(
          [before, undefined, undefined, Object.prototype],
        );
      }),
      { seed: 1 },
    );
  });
});
