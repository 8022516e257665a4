import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import {
  appCode,
  askForMail,
  databaseText,
  mailsTo,
  stopClock,
  turnOnTwoFactor,
  verifiedUser,
} from './support/account.js';
import { directTokens, oauth1Answer, oauth2Answer } from './support/provider-visit.js';
import { startServer } from './support/server.js';

describe("the sample's second factor", () => {
  let server;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '3600' });
  });
  after(() => server.stop());

  const post = (route, body, token) => server.call(`POST /auth/${route}`, { body, token });
  const me = (token) => server.call('GET /auth/me', { token });
  const state = async (token) => (await server.call('GET /auth/two-factor', { token })).body;
  const answer = ({ challenge }, fields) => post('two-factor', { challenge, ...fields });

  async function guardedUser() {
    const user = await verifiedUser(server);
    return { ...user, token: user.access_token, ...(await turnOnTwoFactor(server, user.access_token)) };
  }

  /** Six digits that the server accepts at no time near now. */
  function wrongCode(secret) {
    const right = [-1, 0, 1, 2].map((step) => appCode(secret, Date.now() + step * 30_000));
    return ['000000', '111111', '222222', '333333', '444444'].find((code) => !right.includes(code));
  }

  function assertIsChallenge(reply) {
    assert.deepEqual(Object.keys(reply), ['two_factor', 'challenge']);
    assert.equal(reply.two_factor, true);
  }

  it('is on only once a code has shown that the app has the secret, and then ends the other sessions', async () => {
    const user = await verifiedUser(server);
    const token = user.access_token;
    const { secret } = (await post('two-factor/setup', undefined, token)).body;
    assert.equal((await post('two-factor/enable', { code: wrongCode(secret) }, token)).status, 400);
    assert.deepEqual(await state(token), { on: false, recoveryCodesLeft: 0 });
    const other = await server.login(user);
    assert.equal((await me(other.access_token)).status, 200);

    const { recoveryCodes } = (await post('two-factor/enable', { code: appCode(secret) }, token)).body;
    assert.equal(new Set(recoveryCodes).size, 10);
    assert.deepEqual(await state(token), { on: true, recoveryCodesLeft: 10 });
    assert.equal((await me(other.access_token)).status, 401);
    assert.equal((await post('two-factor/setup', undefined, token)).status, 409);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'Two-step login was turned on');
  });

  it("cannot be set up with an unconfirmed address, or with a provider's own token", async () => {
    const setup = ({ access_token }) => post('two-factor/setup', undefined, access_token);
    assert.equal((await setup(await server.signup())).body.message, 'Confirm your email first.');
    assert.equal((await setup(await directTokens(server, 'demo-two'))).status, 403);
  });

  it('answers a password with a challenge, which outlives a wrong code and works once', async (t) => {
    const pass = stopClock(t);
    const user = await guardedUser();
    pass({ seconds: 30 });
    const login = await server.login(user);
    assertIsChallenge(login);
    assert.ok(!databaseText(server).includes(login.challenge));
    assert.equal((await me(login.challenge)).status, 401);
    assert.equal((await answer(login, { code: wrongCode(user.secret) })).status, 400);

    const { body: tokens } = await answer(login, { code: appCode(user.secret).replace(/.../, '$& ') });
    assert.equal((await me(tokens.access_token)).body.email, user.email);
    assert.equal((await server.refresh(tokens.refresh_token)).status, 200);
    assert.equal((await answer(login, { recovery_code: user.recoveryCodes[0] })).status, 410);
    assert.match(
      (await answer(await server.login(user), { code: appCode(user.secret) })).body.message,
      /has been used/,
    );
  });

  it('allows a clock that is half a minute off, and no more', async (t) => {
    const pass = stopClock(t);
    const user = await guardedUser();
    pass({ minutes: 5 });
    const statuses = [];
    for (const seconds of [-60, 60, -30, 30]) {
      const code = appCode(user.secret, Date.now() + seconds * 1000);
      statuses.push((await answer(await server.login(user), { code })).status);
    }
    assert.deepEqual(statuses, [400, 400, 200, 200]);
  });

  it('ends a challenge after 10 minutes', async (t) => {
    const pass = stopClock(t);
    const user = await guardedUser();
    const login = await server.login(user);
    pass({ minutes: 10 });
    assert.equal((await answer(login, { code: appCode(user.secret) })).status, 410);
  });

  it("takes each recovery code once, however it is typed, only from its owner, and doesn't store it", async () => {
    const [user, other] = [await guardedUser(), await guardedUser()];
    const [code] = user.recoveryCodes;
    for (const form of [code, code.replaceAll('-', '')]) assert.ok(!databaseText(server).includes(form));
    const login = await server.login(user);
    assert.equal((await answer(login, { recovery_code: other.recoveryCodes[0] })).status, 400);
    assert.equal((await answer(login, { recovery_code: code.toUpperCase().replaceAll('-', ' ') })).status, 200);
    assert.equal((await answer(await server.login(user), { recovery_code: code })).status, 400);
    assert.equal((await state(user.token)).recoveryCodesLeft, 9);
  });

  it('locks for 15 minutes after five wrong codes, over all challenges', async (t) => {
    const pass = stopClock(t);
    const user = await guardedUser();
    const first = await server.login(user);
    for (let tries = 0; tries < 5; tries += 1)
      assert.equal((await answer(first, { code: wrongCode(user.secret) })).status, 400);
    const tryAfresh = async () => answer(await server.login(user), { code: appCode(user.secret) });
    pass({ minutes: 14 });
    const { status, headers } = await tryAfresh();
    assert.deepEqual([status, headers.get('retry-after')], [429, '60']);
    pass({ minutes: 1 });
    assert.equal((await tryAfresh()).status, 200);
  });

  it('takes a recovery code when wrong codes have locked the app out, and locks after five wrong ones of those', async () => {
    const user = await guardedUser();
    async function statusAfterFive(wrong, right) {
      const login = await server.login(user);
      for (let tries = 0; tries < 5; tries += 1) assert.equal((await answer(login, wrong)).status, 400);
      return (await answer(login, right)).status;
    }
    const [first, second] = user.recoveryCodes;
    assert.equal(await statusAfterFive({ code: wrongCode(user.secret) }, { recovery_code: first }), 200);
    assert.equal(await statusAfterFive({ recovery_code: first }, { recovery_code: second }), 429);
  });

  it('is asked for after a reset, which also ends the challenges of the old password', async () => {
    const user = await guardedUser();
    const earlier = await server.login(user);
    const { fields } = await askForMail(server, 'forgot-password', user.email);
    const { body: reset } = await post('reset-password', { ...fields, password: 'another password' });
    assertIsChallenge(reset);
    assert.equal((await me(user.token)).status, 401);
    assert.equal((await answer(earlier, { recovery_code: user.recoveryCodes[0] })).status, 410);
    assert.ok((await answer(reset, { recovery_code: user.recoveryCodes[0] })).body.access_token);
  });

  it('is asked for after a code or a link from a mail', async () => {
    const { email } = await guardedUser();
    const { code } = await askForMail(server, 'email-code', email);
    assertIsChallenge((await post('email-code/verify', { email, code })).body);
    const { fields } = await askForMail(server, 'email-code', email);
    assertIsChallenge((await post('email-code/verify', fields)).body);
  });

  it("is asked for after a provider's popup, and shuts out the provider's own token", async () => {
    let { token } = await guardedUser();
    token = (await post('local', await oauth2Answer(server, 'demo-one'), token)).body.access_token;
    await post('classic', await oauth1Answer(server, '1001'), token);
    assertIsChallenge((await post('local', await oauth2Answer(server, 'demo-one'))).body);
    assertIsChallenge((await post('classic', await oauth1Answer(server, '1001'))).body);
    assert.equal((await me((await directTokens(server, 'demo-one')).access_token)).status, 403);
  });

  it('takes a code to replace the recovery codes, and to turn off', async () => {
    const user = await guardedUser();
    const { token, recoveryCodes: old } = user;
    for (const route of ['two-factor/recovery-codes', 'two-factor/disable'])
      assert.equal((await post(route, { code: wrongCode(user.secret) }, token)).status, 400);
    const { recoveryCodes } = (await post('two-factor/recovery-codes', { recovery_code: old[0] }, token)).body;
    assert.equal((await post('two-factor/disable', { recovery_code: old[1] }, token)).status, 400);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'Your recovery codes were replaced');
    assert.equal((await post('two-factor/disable', { recovery_code: recoveryCodes[0] }, token)).status, 200);
    assert.deepEqual(await state(token), { on: false, recoveryCodesLeft: 0 });
    assert.ok((await server.login(user)).access_token);
  });

  it('throttles wrong codes from a session too', async () => {
    const { token, secret, recoveryCodes } = await guardedUser();
    for (let tries = 0; tries < 5; tries += 1)
      await post('two-factor/recovery-codes', { code: wrongCode(secret) }, token);
    assert.equal((await post('two-factor/disable', { recovery_code: recoveryCodes[0] }, token)).status, 429);
  });
});
