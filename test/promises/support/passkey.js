// A passkey at the sample. The database holds only its public half, so the device's half is kept beside it:
// Chromium's virtual authenticator gives out its credentials, private key and counter included, and takes them back.
import assert from 'node:assert/strict';
import { verifiedUser } from '../../sample/support/account.js';
import { sharedBrowser } from '../../support/shared-browser.js';

const AUTHENTICATOR = {
  protocol: 'ctap2',
  transport: 'internal',
  hasResidentKey: true,
  hasUserVerification: true,
  isUserVerified: true,
};

/** Runs `use` with a device that holds `credentials` and has a page of the sample open. */
export async function withDevice(server, credentials, use) {
  const page = await (await sharedBrowser()).newPage();
  const post = (route, request) => server.call(`POST /auth/passkeys/${route}`, request);
  const prompt = (method, parse, options) =>
    page.evaluate(
      async ([verb, parser, json]) =>
        (await navigator.credentials[verb]({ publicKey: PublicKeyCredential[parser](json) })).toJSON(),
      [method, parse, options],
    );
  try {
    await page.goto(`${server.origins.donations}/config.json`);
    const session = await page.context().newCDPSession(page);
    await session.send('WebAuthn.enable');
    const device = await session.send('WebAuthn.addVirtualAuthenticator', { options: AUTHENTICATOR });
    for (const credential of credentials) await session.send('WebAuthn.addCredential', { ...device, credential });
    return await use({
      credentials: async () => (await session.send('WebAuthn.getCredentials', device)).credentials,
      async register(token, name) {
        const { body: options } = await post('register/options', { token });
        const response = await prompt('create', 'parseCreationOptionsFromJSON', options);
        return post('register', { token, body: { response, name } });
      },
      async login() {
        const { body: options } = await post('login/options');
        return post('login', { body: { response: await prompt('get', 'parseRequestOptionsFromJSON', options) } });
      },
    });
  } finally {
    await page.close();
  }
}

/** Gives a new user a passkey and uses it once. Notes what the device then holds, and what the API says. */
export async function addPasskey(server) {
  const { email, password, access_token: token } = await verifiedUser(server);
  const read = async (path) => (await server.call(`GET ${path}`, { token })).body;
  return withDevice(server, [], async (device) => {
    assert.equal((await device.register(token, 'Zoë’s <phone>')).status, 201);
    assert.equal((await device.login()).status, 200);
    const [credential] = await device.credentials();
    return {
      login: { email, password },
      credential,
      profile: await read('/auth/me'),
      passkeys: await read('/auth/passkeys'),
    };
  });
}
