import { startPlugin } from '../../support/aurelia1-app.js';
import { fakeClock } from '../../support/clock.js';
import { fakeBackend, reply } from '../../support/fake-backend.js';
import { jwt } from '../../support/jwt.js';
import { renewing } from '../../support/rotating-api.js';
import { failure } from '../../support/waiting.js';

const MINUTE = 60_000;

for (const minutesOff of [0, 3, -3, 180, -180]) {
  describe(`a token's life, on a clock that is ${minutesOff} minutes off,`, () => {
    let backend;
    let clock;
    const serverNow = () => Date.now() - minutesOff * MINUTE;
    const dated = (body) => reply(200, body, { date: new Date(serverNow()).toUTCString() });
    const expectLife = (auth, seconds) => expect((auth.getExpiresAt() - Date.now()) / 1000).toBeCloseTo(seconds, -0.7);

    beforeEach(() => {
      backend = fakeBackend();
      clock = fakeClock();
    });
    afterEach(() => clock.uninstall());

    async function logIn(answer) {
      const { auth } = await startPlugin(renewing);
      backend.on('POST /auth/login', answer);
      await auth.login('a', 'b');
      return auth;
    }

    for (const [jwtSeconds, statedSeconds] of [
      [300, 3600],
      [3600, 300],
    ]) {
      it(`is the shorter of a JWT's ${jwtSeconds} s and an expires_in of ${statedSeconds}`, async () => {
        expectLife(await logIn({ token: jwt({}, jwtSeconds, serverNow()), expires_in: statedSeconds }), 300);
      });
    }

    it('is what the Date header leaves of a token with an old iat', async () => {
      expectLife(await logIn(dated({ token: jwt({}, 900, serverNow() - 10 * MINUTE) })), 300);
    });

    it('is not stretched by the old iat that a rotation copies, with the Date header hidden', async () => {
      const signedInAt = serverNow();
      const auth = await logIn({ token: jwt({}, 300, signedInAt), refresh_token: 'r' });
      backend.on('POST /auth/refresh', () => ({
        token: jwt({ exp: Math.floor(serverNow() / 1000) + 300 }, 0, signedInAt),
      }));
      for (let renewal = 0; renewal < 3; renewal += 1) {
        clock.sleep(3 * MINUTE);
        await auth.updateToken();
        expectLife(auth, 300);
      }
    });

    it("refuses a token whose only time is an exp that has passed by the server's own clock", async () => {
      const error = await failure(logIn(dated({ token: jwt({ iat: undefined }, 300, serverNow() - 6 * MINUTE) })));
      expect(error.code).toBe('token_invalid');
    });
  });
}
