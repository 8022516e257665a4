// Both ends of WebAuthn for tests under node:test: Chromium's virtual authenticator, and a real verifier.
import * as server from '@simplewebauthn/server';

/** Gives a page an authenticator that holds passkeys, and that answers each prompt at once. */
export async function addAuthenticator(page, { hasPrf = false } = {}) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasPrf,
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  return {
    remove: () => devtools.send('WebAuthn.disable'),
    /** False leaves each prompt open. */
    answers: (enabled) => devtools.send('WebAuthn.setAutomaticPresenceSimulation', { authenticatorId, enabled }),
    /** False fails each prompt, as a cancelled one does. */
    verifiesUser: (isUserVerified) => devtools.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
  };
}

/** The passkeys of one user at the app on `origin`. Each challenge works once. */
export function relyingParty(origin) {
  const rpID = new URL(origin).hostname;
  let credentials = [];
  let challenge;

  async function issued(pending) {
    const options = await pending;
    ({ challenge } = options);
    return options;
  }

  function expectation() {
    const expectedChallenge = challenge;
    challenge = undefined;
    return { expectedChallenge, expectedOrigin: origin, expectedRPID: rpID };
  }

  return {
    creationOptions: () =>
      issued(
        server.generateRegistrationOptions({
          rpName: 'App',
          rpID,
          userName: 'ada',
          excludeCredentials: credentials.map(({ id, transports }) => ({ id, transports })),
          authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
        }),
      ),
    requestOptions: () => issued(server.generateAuthenticationOptions({ rpID, userVerification: 'required' })),
    async register(response) {
      const result = await server.verifyRegistrationResponse({ response, ...expectation() }).catch(() => ({}));
      if (result.verified) credentials.push(result.registrationInfo.credential);
      return Boolean(result.verified);
    },
    async verify(response) {
      const credential = credentials.find(({ id }) => id === response?.id);
      const result = await server
        .verifyAuthenticationResponse({ response, credential, ...expectation() })
        .catch(() => ({}));
      return Boolean(result.verified);
    },
    forget() {
      credentials = [];
    },
  };
}
