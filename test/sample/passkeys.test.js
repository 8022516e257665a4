// The server's side of passkeys, with credentials from Chromium's virtual authenticator.
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { sharedBrowser } from '../support/shared-browser.js';
import { mailsTo, stopClock, turnOnTwoFactor, verifiedUser } from './support/account.js';
import { startServer } from './support/server.js';

const NOT_CHECKED = 'The passkey could not be checked, or took too long. Try again.';

describe("the sample's passkeys", () => {
  let server, browser, page, devTools, authenticatorId, user, token;
  before(async () => {
    server = await startServer({ ACCESS_TOKEN_SECONDS: '3600' });
    browser = await sharedBrowser();
  });
  beforeEach(async () => {
    page = await browser.newPage();
    await page.goto(`${server.origins.donations}/config.json`);
    devTools = await page.context().newCDPSession(page);
    await devTools.send('WebAuthn.enable');
    ({ authenticatorId } = await devTools.send('WebAuthn.addVirtualAuthenticator', {
      options: {
        protocol: 'ctap2',
        transport: 'internal',
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
      },
    }));
    user = await verifiedUser(server);
    token = user.access_token;
  });
  afterEach(() => page.close());
  after(() => server?.stop());

  const post = (route, body, token) => server.call(`POST /auth/passkeys/${route}`, { body, token });
  const list = async (token) => (await server.call('GET /auth/passkeys', { token })).body;

  async function create(changes) {
    return page.evaluate(
      async (options) => {
        const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options);
        return (await navigator.credentials.create({ publicKey })).toJSON();
      },
      { ...(await post('register/options', undefined, token)).body, ...changes },
    );
  }

  async function sign() {
    return page.evaluate(
      async (options) => {
        const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options);
        return (await navigator.credentials.get({ publicKey })).toJSON();
      },
      (await post('login/options')).body,
    );
  }

  const register = async (name) => post('register', { response: await create(), name }, token);
  const login = async () => post('login', { response: await sign() });

  it('adds one, tells the owner, lists it, and logs in with it', async () => {
    const { status, body: added } = await register('Zoë’s <phone>');
    assert.equal(status, 201);
    assert.deepEqual(added, [
      { id: added[0].id, name: 'Zoë’s <phone>', createdAt: added[0].createdAt, lastUsedAt: null },
    ]);
    assert.equal((await mailsTo(server, user.email))[0].subject, 'A passkey was added');

    const { body: tokens } = await login();
    assert.equal((await server.call('GET /auth/me', { token: tokens.access_token })).body.email, user.email);
    assert.equal((await server.refresh(tokens.refresh_token)).status, 200);
    const [{ createdAt, lastUsedAt }] = await list(token);
    assert.ok(Date.parse(lastUsedAt) >= Date.parse(createdAt));
  });

  for (const name of [undefined, ' ']) {
    it(`names one itself when given ${JSON.stringify(name)}, and has the browser refuse a second on the device`, async () => {
      assert.equal((await register(name)).body[0].name, 'Passkey');
      await assert.rejects(create(), /InvalidStateError/);
    });
  }

  it('lets only its owner see and remove one, after which it logs nobody in', async () => {
    const [{ id }] = (await register()).body;
    const { access_token: other } = await verifiedUser(server);
    assert.deepEqual(await list(other), []);
    assert.equal((await server.call(`DELETE /auth/passkeys/${id}`, { token: other })).status, 404);
    assert.deepEqual((await server.call(`DELETE /auth/passkeys/${id}`, { token })).body, []);
    assert.match((await login()).body.message, /not known here/);
  });

  it('needs a confirmed address, and the user who asked for the options', async () => {
    assert.equal((await post('register/options', undefined, (await server.signup()).access_token)).status, 403);
    const { access_token: other } = await verifiedUser(server);
    assert.equal((await post('register', { response: await create() }, other)).body.message, NOT_CHECKED);
  });

  it('refuses certificates, which it did not ask for', async () => {
    const response = await create({ attestation: 'direct' });
    assert.equal((await post('register', { response }, token)).body.message, NOT_CHECKED);
  });

  it('refuses a credential that is only an id', async () => {
    const [{ id }] = (await register()).body;
    for (const route of ['register', 'login'])
      assert.equal((await post(route, { response: { id } }, token)).body.message, NOT_CHECKED);
  });

  it('takes an answer once, and only within 10 minutes', async (t) => {
    await register();
    const response = await sign();
    const replies = await Promise.all([post('login', { response }), post('login', { response })]);
    assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 400]);
    const late = await sign();
    stopClock(t)({ minutes: 10 });
    assert.equal((await post('login', { response: late })).body.message, NOT_CHECKED);
  });

  it("refuses an answer with another answer's signature, or from another origin", async () => {
    await register();
    const [first, second] = [await sign(), await sign()];
    second.response.signature = first.response.signature;
    assert.equal((await post('login', { response: second })).body.message, NOT_CHECKED);
    await page.goto(`${server.origins.watchlist}/config.json`);
    assert.equal((await login()).body.message, NOT_CHECKED);
  });

  it('counts as two factors, so long as the device has checked its user', async () => {
    await register();
    await turnOnTwoFactor(server, token);
    assert.ok((await login()).body.access_token);
    await devTools.send('WebAuthn.setResponseOverrideBits', { authenticatorId, isBadUV: true });
    assert.equal((await login()).body.message, NOT_CHECKED);
  });
});
