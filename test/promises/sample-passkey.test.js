// A passkey that a release's sample registered works on today's server.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { withDevice } from './support/passkey.js';
import { assertKeeps, recorded } from './support/releases.js';
import { serverOn } from './support/sample-data.js';

for (const [release, { login, credential, profile, passkeys }] of recorded('passkey.json', { except: ['0.1.0'] })) {
  describe(`a passkey in the sample's database of ${release}`, () => {
    async function start(t) {
      const server = await serverOn(release, 'passkey.sqlite');
      t.after(() => server.stop());
      return server;
    }

    it('signs its user in, but not from a copy whose counter is behind the stored one', async (t) => {
      const server = await start(t);
      const copy = { ...credential, signCount: credential.signCount - 1 };
      await withDevice(server, [copy], async (device) => assert.equal((await device.login()).status, 400));

      const { status, body } = await withDevice(server, [credential], (device) => device.login());
      assert.equal(status, 200);
      assertKeeps((await server.call('GET /auth/me', { token: body.access_token })).body, profile);
    });

    it('is listed with its name and dates, and its device still knows the account', async (t) => {
      const server = await start(t);
      const { access_token: token } = await server.login(login);
      assertKeeps((await server.call('GET /auth/passkeys', { token })).body, passkeys);

      const { body: options } = await server.call('POST /auth/passkeys/register/options', { token });
      assert.equal(options.user.id, Buffer.from(credential.userHandle, 'base64').toString('base64url'));
      assertKeeps(options.excludeCredentials, [{ id: passkeys[0].id, transports: ['internal'] }]);
    });
  });
}
