import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { until } from '../support/waiting.js';
import {
  askForMail,
  databaseText,
  mailsTo,
  readMail,
  stopClock,
  turnOnTwoFactor,
  verifiedUser,
} from './support/account.js';
import { directTokens, oauth1Answer } from './support/provider-visit.js';
import { ADMIN, startServer } from './support/server.js';

describe('changes to an account of the sample', () => {
  let server;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '3600' });
  });
  after(() => server.stop());

  const as = ({ access_token: token }, route, body) => server.call(route.replace(' ', ' /auth/'), { token, body });
  const statusOf = async (...call) => (await as(...call)).status;
  const linkTo = async (email) => readMail(await until(async () => (await mailsTo(server, email))[0])).fields;

  it('changes the password, and ends the other sessions and links', async () => {
    const user = await verifiedUser(server);
    const other = await server.login(user);
    const { fields } = await askForMail(server, 'forgot-password', user.email);
    const change = { current_password: user.password, password: 'another password' };
    assert.deepEqual(
      Object.keys((await as(user, 'POST change-password', { ...change, password: 'short' })).body.fields),
      ['password'],
    );
    assert.equal(await statusOf(user, 'POST change-password', change), 204);

    assert.equal((await server.refresh(user.refresh_token)).status, 200);
    assert.equal(await statusOf(other, 'GET me'), 401);
    assert.equal(await statusOf({}, 'POST reset-password', { ...fields, password: 'a third password' }), 400);
    assert.equal((await server.login(user)).access_token, undefined);
    assert.ok((await server.login({ ...user, ...change })).access_token);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'Your password was changed');
  });

  it('refuses a wrong password on every route, keeps the session, and counts the tries together', async () => {
    const user = await verifiedUser(server);
    const guess = { current_password: 'a wrong guess', password: 'a wrong guess', email: 'new@example.test' };
    for (const route of [
      'POST change-password',
      'POST change-email',
      'DELETE me',
      'POST confirm-password',
      'DELETE me',
    ]) {
      const { status, body } = await as(user, route, guess);
      assert.deepEqual([status, body.code], [401, 'wrong_credentials'], route);
    }
    assert.equal(await statusOf(user, 'POST confirm-password', user), 429);
    assert.equal((await as(user, 'GET me')).body.email, user.email);
  });

  it("takes no change from a visitor, or with a provider's own token", async () => {
    const direct = await directTokens(server, 'demo-two');
    for (const route of [
      'POST change-password',
      'POST change-email',
      'DELETE me',
      'POST confirm-password',
      'DELETE sessions/1',
    ])
      assert.deepEqual([await statusOf({}, route), await statusOf(direct, route)], [401, 403], route);
  });

  it('moves to a new address once its link is used, and ends the links that the old one was sent', async () => {
    const user = await verifiedUser(server);
    const { fields: reset } = await askForMail(server, 'forgot-password', user.email);
    assert.equal(await statusOf(user, 'POST change-email', { ...user, email: ADMIN.email }), 409);
    assert.equal(await statusOf(user, 'POST change-email', { ...user, email: 'Moved@example.test' }), 202);
    assert.equal((await as(user, 'GET me')).body.email, user.email);

    const link = await linkTo('moved@example.test');
    assert.equal(await statusOf({}, 'POST verify-email', link), 200);
    assert.equal(await statusOf({}, 'POST verify-email', link), 400);
    assert.ok((await server.login({ ...user, email: 'moved@example.test' })).access_token);
    assert.equal(await statusOf({}, 'POST reset-password', { ...reset, password: 'another password' }), 400);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'A change of your email was asked for');
  });

  it('does not move to an address that was taken meanwhile', async () => {
    const user = await verifiedUser(server);
    const wanted = { ...user, email: 'wanted@example.test' };
    await as(user, 'POST change-email', wanted);
    const link = await linkTo(wanted.email);
    await as({}, 'POST signup', wanted);
    assert.equal(await statusOf({}, 'POST verify-email', link), 409);
    assert.equal((await as(user, 'GET me')).body.email, user.email);
  });

  it("lists the user's sessions by their last renewal, and ends one, but nobody else's", async (t) => {
    const pass = stopClock(t);
    const [user, stranger] = [await server.signup(), await server.signup()];
    const { body: phone } = await server.call('POST /auth/login', { body: user, headers: { 'user-agent': 'A phone' } });
    pass({ minutes: 1 });
    await server.refresh(phone.refresh_token);
    const { body: list } = await as(user, 'GET sessions');
    const { id } = list[0];
    assert.deepEqual(list[0], { id, current: false, userAgent: 'A phone', lastActiveAt: new Date().toISOString() });
    assert.deepEqual(
      list.map(({ current }) => current),
      [false, true],
    );

    assert.equal(await statusOf(stranger, `DELETE sessions/${id}`), 404);
    assert.equal(await statusOf(user, `DELETE sessions/${id}`), 204);
    assert.deepEqual([await statusOf(phone, 'GET me'), await statusOf(user, 'GET me')], [401, 200]);
  });

  it('wants the password again after 10 minutes before it adds a factor, from that session', async (t) => {
    const pass = stopClock(t);
    const user = await verifiedUser(server);
    const other = await server.login(user);
    pass({ minutes: 10 });
    const routes = ['POST two-factor/setup', 'POST passkeys/register/options'];
    for (const route of routes) assert.equal((await as(user, route)).body.code, 'confirm_identity');
    assert.equal(await statusOf(user, 'POST confirm-password', user), 204);
    for (const route of routes)
      assert.deepEqual([await statusOf(user, route), await statusOf(other, route)], [200, 403]);
  });

  it('erases an account, keeps its donations, and gives its id to nobody', async () => {
    const user = await verifiedUser(server);
    const { id } = (await as(user, 'GET me')).body;
    await turnOnTwoFactor(server, user.access_token);
    await server.call('POST /api/donations', { token: user.access_token, body: { candidateId: 1, cents: 4321 } });
    assert.equal(await statusOf(user, 'DELETE me', user), 204);

    assert.equal(await statusOf(user, 'GET me'), 401);
    assert.equal((await server.refresh(user.refresh_token)).status, 401);
    assert.ok(!databaseText(server).includes(user.email));
    const { body: again } = await as({}, 'POST signup', user);
    assert.ok((await as(again, 'GET me')).body.id > id);
    const { latest } = (await server.call('GET /report', { site: 'reports', token: again.access_token })).body;
    assert.deepEqual([latest[0].donor, latest[0].cents], ['A former donor', 4321]);
  });

  it('takes a recent login in place of the password that an account does not have', async (t) => {
    const pass = stopClock(t);
    const signIn = async () => (await as({}, 'POST classic', await oauth1Answer(server, '1002'))).body;
    const stale = await signIn();
    assert.equal((await as(stale, 'GET me')).body.hasPassword, false);
    pass({ minutes: 10 });
    assert.equal((await as(stale, 'DELETE me')).body.code, 'confirm_identity');
    assert.equal(await statusOf(stale, 'POST confirm-password', { password: 'anything' }), 401);

    const user = await signIn();
    const login = { email: 'first@example.test', password: 'a first password' };
    assert.equal(await statusOf(user, 'POST change-password', login), 409);
    await as(user, 'POST change-email', { email: login.email });
    await as({}, 'POST verify-email', await linkTo(login.email));
    assert.equal(await statusOf(user, 'POST change-password', login), 204);
    assert.equal((await as(await server.login(login), 'GET me')).body.hasPassword, true);
    assert.equal(await statusOf(user, 'DELETE me'), 400);
  });
});
