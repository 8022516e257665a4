import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { after, before, describe, it } from 'node:test';
import { askForMail, databaseText, mailsTo, readMail, stopClock, verifiedUser } from './support/account.js';
import { oauth1Answer } from './support/provider-visit.js';
import { startServer } from './support/server.js';

const NEW_PASSWORD = 'another password';
const DEAD_LINK = 'This link has expired or has been used. Ask for a new one.';
const DEAD_VERIFY_LINK =
  'This link has expired or has been used. If your email is not confirmed yet, ask for a new one.';
const deadLinkAt = (route) => (route === 'verify-email' ? DEAD_VERIFY_LINK : DEAD_LINK);
const LINKS = [
  { ask: 'verify-email/resend', page: '/verify-email', spend: 'verify-email', minutes: 60 },
  { ask: 'forgot-password', page: '/reset-password', spend: 'reset-password', minutes: 30 },
  { ask: 'email-code', page: '/login-link', spend: 'email-code/verify', minutes: 10 },
];

describe("the sample's mail", () => {
  let server;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
  });
  after(() => server.stop());

  const post = (route, body) => server.call(`POST /auth/${route}`, { body });
  const me = ({ access_token: token }) => server.call('GET /auth/me', { token });
  const typeCode = (email, code) => post('email-code/verify', { email, code });

  for (const { ask, page, spend, minutes } of LINKS) {
    const use = ({ fields }) => post(spend, { ...fields, password: NEW_PASSWORD });

    it(`${ask}: links to ${page}; only the newest link works, once, and it is not stored`, async () => {
      const { email } = await server.signup();
      const older = await askForMail(server, ask, email);
      const mail = await askForMail(server, ask, email);
      assert.equal(mail.link.origin + mail.link.pathname, server.origins.donations + page);
      assert.ok(!databaseText(server).includes(mail.fields.token));
      assert.equal((await use(older)).body.message, deadLinkAt(spend));
      const replies = await Promise.all([use(mail), use(mail)]);
      assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 400]);
    });

    it(`${ask}: the link lasts ${minutes} minutes`, async (t) => {
      const pass = stopClock(t);
      const { email } = await server.signup();
      const late = await askForMail(server, ask, email);
      pass({ minutes });
      assert.equal((await use(late)).body.message, deadLinkAt(spend));
      const inTime = await askForMail(server, ask, email);
      pass({ minutes, seconds: -1 });
      assert.equal((await use(inTime)).status, 200);
    });

    it(`${ask}: answers and throttles alike with an account and without`, async () => {
      async function sixReplies(email) {
        const replies = [];
        while (replies.length < 6) {
          const { status, body, headers } = await post(ask, { email });
          replies.push({ status, body, retryAfter: headers.has('retry-after') });
        }
        return replies;
      }
      const { email } = await server.signup();
      const known = await sixReplies(email);
      assert.deepEqual(await sixReplies('nobody@example.test'), known);
      assert.deepEqual(known.slice(4), [
        { status: 202, body: {}, retryAfter: false },
        { status: 429, body: { message: 'Too many attempts. Wait 15 minutes and try again.' }, retryAfter: true },
      ]);
      assert.equal((await post(ask, { email: ` ${email.toUpperCase()}` })).status, 429);
      assert.deepEqual(await mailsTo(server, 'nobody@example.test'), []);
    });
  }

  it('lets the new password in at once, where wrong ones had locked the account', async () => {
    const user = await verifiedUser(server);
    const logIn = async (password) => (await post('login', { email: user.email, password })).status;
    for (let tries = 0; tries < 5; tries += 1) await logIn('wrong');
    assert.equal(await logIn(user.password), 429);
    const { fields } = await askForMail(server, 'forgot-password', user.email);
    await post('reset-password', { ...fields, password: NEW_PASSWORD });
    assert.equal(await logIn(NEW_PASSWORD), 200);
  });

  it('takes a link only for what it was sent for', async () => {
    const { email } = await server.signup();
    for (const sent of LINKS) {
      const { fields } = await askForMail(server, sent.ask, email);
      for (const { spend } of LINKS.filter((other) => other !== sent))
        assert.equal((await post(spend, { ...fields, password: NEW_PASSWORD })).body.message, deadLinkAt(spend));
      assert.equal((await post('two-factor', { challenge: fields.token, code: '123456' })).status, 410);
    }
  });

  it("confirms the address by the signup's mail, which signs nobody in and keeps the password", async () => {
    const user = await server.signup();
    assert.equal((await me(user)).body.emailVerified, false);
    const [mail] = await mailsTo(server, user.email);
    assert.deepEqual((await post('verify-email', readMail(mail).fields)).body, {});
    assert.equal((await me(user)).body.emailVerified, true);
    assert.ok((await server.login(user)).access_token);

    assert.equal((await post('verify-email/resend', { email: user.email })).status, 202);
    await askForMail(server, 'email-code', user.email);
    assert.equal((await mailsTo(server, user.email)).length, 2);
  });

  it('resets a password, signs in, ends every other way that was open, and tells the owner', async () => {
    const user = await verifiedUser(server);
    const bystander = await server.signup();
    const login = await askForMail(server, 'email-code', user.email);
    const { fields } = await askForMail(server, 'forgot-password', user.email);
    const { body: tokens } = await post('reset-password', { ...fields, password: NEW_PASSWORD });

    assert.equal((await me(tokens)).body.email, user.email);
    assert.equal((await server.refresh(tokens.refresh_token)).status, 200);
    assert.equal((await me(user)).status, 401);
    assert.equal((await server.refresh(user.refresh_token)).status, 401);
    assert.equal((await typeCode(user.email, login.code)).status, 400);
    assert.equal((await server.login(user)).message, 'Wrong email or password.');
    assert.ok((await server.login({ ...user, password: NEW_PASSWORD })).access_token);
    assert.equal((await me(bystander)).status, 200);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'Your password was changed');
  });

  it('keeps the link when the new password is too short', async () => {
    const { fields } = await askForMail(server, 'forgot-password', (await server.signup()).email);
    assert.deepEqual(Object.keys((await post('reset-password', { ...fields, password: 'short' })).body.fields), [
      'password',
    ]);
    assert.equal((await post('reset-password', { ...fields, password: NEW_PASSWORD })).status, 200);
  });

  it('logs in by a code as people type it, once, and only for its address', async () => {
    const user = await verifiedUser(server);
    const { code, fields } = await askForMail(server, 'email-code', user.email);
    assert.ok(!databaseText(server).includes(createHash('sha256').update(code).digest('base64url')));
    assert.equal((await typeCode('donor@example.test', code)).status, 400);
    const { body: tokens } = await typeCode(user.email.toUpperCase(), ` ${code.slice(0, 3)} ${code.slice(3)}`);
    assert.equal((await me(tokens)).body.email, user.email);
    assert.equal((await typeCode(user.email, code)).status, 400);
    assert.equal((await post('email-code/verify', fields)).status, 400);
    assert.equal((await me(user)).status, 200);
    assert.ok((await server.login(user)).access_token);
  });

  it('refuses a code after 10 minutes', async (t) => {
    const pass = stopClock(t);
    const { email } = await server.signup();
    const { code } = await askForMail(server, 'email-code', email);
    pass({ minutes: 10 });
    assert.equal((await typeCode(email, code)).status, 400);
  });

  it('locks codes after five wrong ones, known address or not, and lets the link through', async () => {
    const { email } = await server.signup();
    const { code, fields } = await askForMail(server, 'email-code', email);
    const wrong = code === '000000' ? '000001' : '000000';
    for (const address of [email, 'stranger@example.test']) {
      for (let tries = 0; tries < 5; tries += 1)
        assert.equal(
          (await typeCode(address, wrong)).body.message,
          'That code is wrong, has expired or has been used.',
        );
      assert.equal((await typeCode(address, code)).status, 429);
    }
    assert.ok((await post('email-code/verify', fields)).body.access_token);
  });

  for (const { ask, spend } of LINKS.slice(1)) {
    it(`${ask}: warns of, and removes, the ways in of whoever signed up with an unconfirmed address`, async () => {
      const earlier = await server.signup();
      const body = await oauth1Answer(server, '1001');
      const { body: linked } = await server.call('POST /auth/classic', { token: earlier.access_token, body });
      assert.equal((await me(linked)).body.links.length, 1);

      const { fields, text } = await askForMail(server, ask, earlier.email);
      assert.match(text, /^This address is not confirmed yet.*linked accounts/);
      const { body: owner } = await me((await post(spend, { ...fields, password: NEW_PASSWORD })).body);
      assert.deepEqual([owner.emailVerified, owner.links], [true, []]);
      assert.equal((await me(linked)).status, 401);
      assert.equal((await server.login(earlier)).message, 'Wrong email or password.');
    });
  }
});
