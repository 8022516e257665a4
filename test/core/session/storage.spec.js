import fc from 'fast-check';
import { logged, startPlugin } from '../../support/aurelia1-app.js';
import { fakeBackend } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';

const everythingStored = () => ({ ...localStorage, ...sessionStorage });

function mapStorage() {
  const items = new Map();
  return {
    items,
    getItem: (key) => items.get(key),
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

describe('the stored session', () => {
  let backend;
  let tokens;

  beforeEach(() => {
    backend = fakeBackend();
    tokens = { access_token: jwt(), id_token: jwt({ name: 'id' }), refresh_token: 'refresh-1' };
    backend.on('POST /auth/login', () => tokens);
  });

  async function signedIn(options, loginOptions) {
    const app = await startPlugin(options);
    await app.auth.login('a', 'b', loginOptions);
    return app;
  }

  for (const [name, make] of Object.entries({
    localStorage: () => 'localStorage',
    sessionStorage: () => 'sessionStorage',
    memory: () => 'memory',
    'an object': mapStorage,
  })) {
    describe(`in ${name}`, () => {
      it(`${name === 'memory' ? 'ends with the page' : 'survives a reload'}`, async () => {
        const storage = make();
        (await signedIn({ storage })).stop();
        const { auth } = await startPlugin({ storage });
        expect([auth.getAccessToken(), auth.getIdTokenPayload()?.name]).toEqual(
          name === 'memory' ? [null, undefined] : [tokens.access_token, 'id'],
        );
      });

      for (const remember of [true, false]) {
        it(`leaves nothing after logout, with remember: ${remember}`, async () => {
          const storage = make();
          const { auth } = await signedIn({ storage }, { remember });
          expect(auth.authenticated).toBeTrue();
          await auth.logout();
          expect([everythingStored(), storage.items?.size ?? 0, auth.authenticated, auth.claims]).toEqual([
            {},
            0,
            false,
            null,
          ]);
        });
      }
    });
  }

  it('keeps both tokens as plain text under the prefix, or without one', async () => {
    await signedIn({ tokenPrefix: '', tokenName: 'jwt' });
    expect([localStorage.jwt, localStorage.id_token]).toEqual([tokens.access_token, tokens.id_token]);
  });

  it("with tokenName: 'id_token' sends the ID token, as aurelia-auth does, before and after a reload", async () => {
    const options = { tokenName: 'id_token' };
    const { auth } = await signedIn(options);
    expect([auth.getAccessToken(), (await startPlugin(options)).auth.getAccessToken()]).toEqual([
      tokens.id_token,
      tokens.id_token,
    ]);
    auth.setToken('own');
    expect(localStorage.aurelia_id_token).toBe('own');
  });

  it('opens a record of format version 1 whole', async () => {
    const expiresAt = Date.now() + 60_000;
    localStorage.aurelia_token = 'opaque';
    localStorage.aurelia_token_session = `{"id":"s1","serial":4,"accessToken":"opaque","idToken":"e30.eyJzdWIiOiJ1In0.x","refreshToken":"r4","receivedAt":1,"expiresAt":${expiresAt},"tabOnly":false,"version":1}`;
    backend.on('POST /auth/refresh', { token: 'next' });
    const { auth } = await startPlugin({ refreshTokenUrl: '/auth/refresh' });
    expect([auth.getAccessToken(), auth.getExpiresAt(), auth.claims]).toEqual(['opaque', expiresAt, { sub: 'u' }]);
    await auth.updateToken();
    expect(backend.requests[0].json.refresh_token).toBe('r4');
  });

  it("does not keep an earlier user's ID token or refresh token", async () => {
    const { auth } = await signedIn();
    tokens = { token: 'other' };
    await auth.login('c', 'd');
    expect(JSON.stringify(everythingStored())).not.toMatch(/refresh-1|unsigned/);
  });

  it('ends, and is cleared, when the app removes the plain token', async () => {
    const app = await signedIn();
    localStorage.removeItem('aurelia_token');
    expect([app.auth.isAuthenticated(), app.auth.authenticated, everythingStored()]).toEqual([false, false, {}]);
    expect(app.published('auth:change').at(-1)).toEqual({ authenticated: false, reason: 'external' });
  });

  it("follows a token that the app writes itself, without the earlier session's other tokens", async () => {
    const { auth } = await signedIn({ refreshTokenUrl: '/auth/refresh' });
    localStorage.aurelia_token = jwt({ sub: 'other' });
    expect([auth.getTokenPayload().sub, auth.claims.sub, auth.getIdTokenPayload()]).toEqual(['other', 'other', null]);
    await expectAsync(auth.updateToken()).toBeRejectedWith(jasmine.objectContaining({ code: 'config' }));
  });

  it('is whole for a tab that reads between any two of its writes', async () => {
    const storage = mapStorage();
    const { auth } = await signedIn({ storage });
    const snapshots = [];
    for (const method of ['setItem', 'removeItem']) {
      const original = storage[method];
      storage[method] = (...args) => original(...args) + snapshots.push(new Map(storage.items));
    }
    tokens = { access_token: 'second', id_token: jwt({ name: 'second' }) };
    await auth.login('a', 'b');
    const written = snapshots.length;
    await auth.logout();
    for (const [index, items] of snapshots.entries()) {
      const reader = (await startPlugin({ storage: { ...mapStorage(), getItem: (key) => items.get(key) } })).auth;
      expect([reader.getAccessToken(), reader.getIdTokenPayload()?.name]).toEqual(
        index < written ? ['second', 'second'] : [null, undefined],
      );
    }
  });

  it('with remember: false stays in the tab, survives a reload, and ends the remembered session that it replaces', async () => {
    const app = await signedIn();
    await app.auth.login('a', 'b', { remember: false });
    app.stop();
    expect([localStorage.length, sessionStorage.aurelia_token]).toEqual([0, tokens.access_token]);
    const { auth } = await startPlugin();
    expect(auth.authenticated).toBeTrue();
    await auth.login('a', 'b');
    expect([sessionStorage.length, localStorage.aurelia_token]).toEqual([0, tokens.access_token]);
  });

  const full = () => {
    throw new DOMException('full', 'QuotaExceededError');
  };
  for (const [what, spoil] of Object.entries({
    'is full': (storage) => {
      storage.setItem = full;
    },
    'fills up half way': (storage) => {
      storage.setItem = (key, value) => (key === 'aurelia_id_token' ? full() : storage.items.set(key, value));
    },
    'drops what it is given': (storage) => {
      storage.setItem = () => {};
    },
  })) {
    it(`falls back to memory with one warning, and leaves no earlier user behind, when the storage ${what}`, async () => {
      const storage = mapStorage();
      const { auth } = await signedIn({ storage });
      spoil(storage);
      tokens = { ...tokens, access_token: 'second' };
      await auth.login('c', 'd');
      await auth.login('c', 'd');
      expect([auth.getAccessToken(), storage.items.size]).toEqual(['second', 0]);
      expect(logged).toEqual([['warn', jasmine.stringContaining('blocked or full')]]);
    });
  }

  it('works when every call to the storage throws', async () => {
    const { auth } = await signedIn({ storage: { getItem: full, setItem: full, removeItem: full } });
    expect(auth.isAuthenticated()).toBeTrue();
    await auth.logout();
    expect(auth.isAuthenticated()).toBeFalse();
  });

  for (const junk of ['', ' ', 'undefined', 'null', '[object Object]', 'a\nb', '山田']) {
    it(`takes ${JSON.stringify(junk)} under the token's key for no session`, async () => {
      localStorage.aurelia_token = junk;
      expect((await startPlugin()).auth.isAuthenticated()).toBeFalse();
    });
  }

  it('stays signed in on the plain token, whatever has become of the record', async () => {
    const { auth, config } = await signedIn();
    const record = JSON.parse(localStorage.aurelia_token_session);
    const damaged = fc
      .tuple(fc.constantFrom(...Object.keys(record).filter((key) => key !== 'expiresAt'), 'claims'), fc.jsonValue())
      .map(([key, value]) => JSON.stringify({ ...record, [key]: value }));
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.json(), damaged), (text) => {
        localStorage.aurelia_token_session = text;
        config.configure({ tokenPrefix: 'elsewhere' });
        config.configure({ tokenPrefix: 'aurelia' });
        expect(auth.getAccessToken()).toBe(tokens.access_token);
        expect(() => auth.getIdTokenPayload()).not.toThrow();
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it('gives back any token and claims that it was given', async () => {
    const { auth } = await startPlugin();
    const claims = fc.dictionary(
      fc.string({ unit: 'binary' }).map((key) => `x${key}`),
      fc.oneof(fc.string({ unit: 'binary' }), fc.integer()),
    );
    fc.assert(
      fc.property(claims, fc.stringMatching(/^[!-~]+$/), (given, opaque) => {
        auth.setToken(jwt(given));
        expect(auth.claims).toEqual(jasmine.objectContaining({ ...given, sub: 'user-1' }));
        auth.setToken(opaque);
        expect([auth.getAccessToken(), localStorage.aurelia_token]).toEqual([opaque, opaque]);
      }),
      { seed: 3 },
    );
  });

  describe('of aurelia-authentication', () => {
    it('is taken over at first start with its refresh token, and does not come back after logout', async () => {
      localStorage.aurelia_authentication = JSON.stringify({
        ...tokens,
        access_token: jwt({}, 60, Date.now() - 120_000),
        expires_in: 60,
      });
      backend.on('POST /auth/refresh', { token: 'renewed' });
      const { auth } = await startPlugin({ refreshTokenUrl: '/auth/refresh' });
      expect([localStorage.aurelia_authentication, await auth.getFreshToken()]).toEqual([undefined, 'renewed']);
      expect(backend.requests[0].json.refresh_token).toBe('refresh-1');
      await auth.logout();
      expect((await startPlugin()).auth.authenticated).toBeFalse();
    });

    it('is left as it is until the options say where its token is', async () => {
      localStorage.aurelia_authentication = '{"data":{"jwt":"theirs"}}';
      const { auth, config } = await startPlugin();
      expect([auth.authenticated, logged.length]).toEqual([false, 1]);
      config.configure({ responseTokenProp: 'data.jwt' });
      expect(auth.getAccessToken()).toBe('theirs');
    });
  });
});
