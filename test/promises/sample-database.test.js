// The sample's server, started on the database of a release, serves all that is in it.
import assert from 'node:assert/strict';
import { after, before, describe, it, mock } from 'node:test';
import { appCode, askForMail, turnOnTwoFactor } from '../sample/support/account.js';
import { directTokens, oauth1Answer, oauth2Answer, postToProvider } from '../sample/support/provider-visit.js';
import { assertKeeps, recorded } from './support/releases.js';
import { serverOn } from './support/sample-data.js';

for (const [release, sample] of recorded('sample.json')) {
  describe(`the sample's database of ${release}`, () => {
    const { users, atProvider, guarded } = sample;
    let server;

    before(async () => {
      // Its sessions would otherwise have run out by the time that this test is run.
      mock.timers.enable({ apis: ['Date'], now: sample.time + 60_000 });
      server = await serverOn(release, 'sample.sqlite');
    });

    after(async () => {
      await server?.stop();
      mock.timers.reset();
    });

    async function assertIs({ profile }, { access_token }) {
      assertKeeps((await server.call('GET /auth/me', { token: access_token })).body, profile);
    }

    it('has every candidate and donation', async () => {
      const { access_token: token } = await server.login(users.admin.login);
      assertKeeps((await server.call('GET /api/candidates')).body, sample.candidates);
      assertKeeps((await server.call('GET /report', { site: 'reports', token })).body, sample.report);
    });

    it('takes each password, and has the profile, roles and links', async () => {
      for (const user of [users.member, users.admin, users.donor]) await assertIs(user, await server.login(user.login));
    });

    it('signs each linked account in as its user', async () => {
      const signIn = async (provider, body) => (await server.call(`POST /auth/${provider}`, { body })).body;
      await assertIs(users.member, await signIn('local', await oauth2Answer(server, users.member.local)));
      for (const user of [users.member, users.visitor])
        await assertIs(user, await signIn('classic', await oauth1Answer(server, user.classic)));
    });

    async function renew(user) {
      const { body } = await server.refresh(user.tokens.refresh_token);
      await assertIs(user, body);
      return body;
    }

    it('renews each session, but not one that was logged out', async () => {
      for (const user of [users.member, users.visitor, users.admin]) await renew(user);
      assert.equal((await server.refresh(sample.ended.refresh_token)).status, 401);
    });

    it('knows a spent refresh token, and ends its session when it comes again', async () => {
      const { refresh_token } = await renew(users.donor);
      assert.equal((await server.refresh(sample.spentRefreshToken)).status, 401);
      assert.equal((await server.refresh(refresh_token)).status, 401);
    });

    it("keeps the identity provider's grants and sessions", async () => {
      const { refresh_token } = atProvider.tokens;
      const form = { grant_type: 'refresh_token', client_id: 'donations-browser', refresh_token };
      await assertIs(atProvider, await postToProvider(server, '/token', form));
      const silently = { cookies: new Map(atProvider.cookies), params: { prompt: 'none' } };
      await assertIs(atProvider, await directTokens(server, undefined, silently));
    });

    // Release 0.1.0 had none of these.
    if (guarded) {
      it('keeps a second factor, its spent and unspent recovery codes, and a mailed link', async () => {
        async function statusWith(answer) {
          const { challenge } = await server.login(guarded.login);
          return (await server.call('POST /auth/two-factor', { body: { challenge, ...answer } })).status;
        }
        const [spent, unspent] = guarded.recoveryCodes;
        assert.equal(await statusWith({ code: appCode(guarded.secret) }), 200);
        assert.equal(await statusWith({ recovery_code: spent }), 400);
        assert.equal(await statusWith({ recovery_code: unspent }), 200);
        const body = { ...guarded.resetLink, password: 'another password' };
        assert.equal((await server.call('POST /auth/reset-password', { body })).body.two_factor, true);
      });
    }

    it('takes a new user beside the old', async () => {
      const { email, access_token: token } = await server.signup();
      const { body } = await server.call('GET /auth/me', { token });
      assert.equal(body.email, email);
      assert.ok(body.id > atProvider.profile.id);
    });

    it('lets an old account confirm its address and add a second factor, and loses nothing of it', async () => {
      const { login } = users.member;
      const { fields } = await askForMail(server, 'verify-email/resend', login.email.toLowerCase());
      await server.call('POST /auth/verify-email', { body: fields });
      const { recoveryCodes } = await turnOnTwoFactor(server, (await server.login(login)).access_token);
      const body = { challenge: (await server.login(login)).challenge, recovery_code: recoveryCodes[0] };
      const profile = { ...users.member.profile, emailVerified: true };
      await assertIs({ profile }, (await server.call('POST /auth/two-factor', { body })).body);
    });
  });
}
