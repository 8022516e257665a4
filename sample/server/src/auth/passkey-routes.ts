import {
  generateAuthenticationOptions,
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type AuthenticationResponseJSON,
  type RegistrationResponseJSON,
  type VerifiedRegistrationResponse,
  type VerifyRegistrationResponseOpts,
} from '@simplewebauthn/server';
import { decodeAttestationObject, isoBase64URL } from '@simplewebauthn/server/helpers';
import { Router } from 'express';
import { z } from 'zod';
import { ExpiringMap } from '../expiring-map.js';
import { HttpError, validate } from '../http/errors.js';
import { textField } from '../http/text-field.js';
import { throttleByIp } from '../http/throttle.js';
import { APP_NAME } from '../settings.js';
import { startSession, type Accounts } from './accounts.js';

const CHALLENGE_MS = 10 * 60_000;

/** The library checks the rest of it. */
const credential = <Response>(): z.ZodType<Response> =>
  z.custom<Response>(
    (value) => z.object({ id: z.string() }).safeParse(value).success,
    "Send the browser's credential.",
  );

const Login = z.object({ response: credential<AuthenticationResponseJSON>() });
const Registration = z.object({
  response: credential<RegistrationResponseJSON>(),
  name: z
    .string('Send the name as text.')
    .trim()
    .nullish()
    .transform((name) => name || 'Passkey')
    .pipe(textField('a name', 60)),
});

/** The library throws for most refusals and returns the rest, and its messages are not for users. */
async function verified<Result extends { verified: boolean }>(
  check: Promise<Result>,
): Promise<Result & { verified: true }> {
  const result = await check.catch(() => undefined);
  if (!result?.verified) throw new HttpError(400, 'The passkey could not be checked, or took too long. Try again.');
  return result as Result & { verified: true };
}

/**
 * We ask for no attestation, so browsers send no certificates. Given some, the library would fetch
 * the revocation lists that they name, from any address that the sender chose.
 */
async function verifyUncertified(options: VerifyRegistrationResponseOpts): Promise<VerifiedRegistrationResponse> {
  const attestation = decodeAttestationObject(isoBase64URL.toBuffer(options.response.response.attestationObject));
  const format = attestation.get('fmt');
  const isSelfSigned = format === 'packed' && !attestation.get('attStmt').get('x5c');
  return format === 'none' || isSelfSigned ? verifyRegistrationResponse(options) : { verified: false };
}

export function passkeyRoutes(accounts: Accounts, origin: string): Router {
  const { users, callers, passkeys, mail } = accounts;
  const rpID = new URL(origin).hostname;
  // With the device's PIN or fingerprint a passkey is two factors in one, so its login asks for no code.
  const expected = { expectedOrigin: origin, expectedRPID: rpID, requireUserVerification: true };
  const loginChallenges = new ExpiringMap<true>(CHALLENGE_MS);
  const registeringUsers = new ExpiringMap<number>(CHALLENGE_MS);

  return Router()
    .post('/passkeys/login/options', throttleByIp(), async (_, response) => {
      // With no list of credentials, the browser offers what it has, and nobody learns who has an account.
      const options = await generateAuthenticationOptions({ rpID, userVerification: 'required' });
      loginChallenges.set(options.challenge, true);
      response.json(options);
    })
    .post('/passkeys/login', throttleByIp(), async (request, response) => {
      const form = validate(Login, request.body);
      const stored = passkeys.find(form.response.id);
      if (!stored) throw new HttpError(400, 'This passkey is not known here. It may have been removed.');
      const { authenticationInfo } = await verified(
        verifyAuthenticationResponse({
          ...expected,
          response: form.response,
          credential: stored,
          expectedChallenge: (challenge) => loginChallenges.take(challenge) === true,
        }),
      );
      passkeys.recordUse(stored.id, authenticationInfo.newCounter);
      response.json(await startSession(accounts, users.get(stored.userId), request));
    })
    .post('/passkeys/register/options', throttleByIp(), async (request, response) => {
      const { user } = callers.requireRecent(await callers.requireOwner(request));
      const options = await generateRegistrationOptions({
        rpID,
        rpName: APP_NAME,
        userID: passkeys.userHandle(user.id),
        userName: user.email ?? user.displayName,
        userDisplayName: user.displayName,
        excludeCredentials: passkeys.credentialsOf(user.id).map(({ id, transports }) => ({ id, transports })),
        authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
      });
      registeringUsers.set(options.challenge, user.id);
      response.json(options);
    })
    .post('/passkeys/register', async (request, response) => {
      const { user } = await callers.requireOwner(request);
      const form = validate(Registration, request.body);
      const { registrationInfo } = await verified(
        verifyUncertified({
          ...expected,
          response: form.response,
          expectedChallenge: (challenge) => registeringUsers.take(challenge) === user.id,
        }),
      );
      passkeys.add(user.id, form.name, registrationInfo.credential);
      mail.sendNotice(user, 'A passkey was added');
      response.status(201).json(passkeys.list(user.id));
    })
    .get('/passkeys', async (request, response) => {
      response.json(passkeys.list((await callers.require(request)).user.id));
    })
    .delete('/passkeys/:id', async (request, response) => {
      const { user } = await callers.requireOwner(request);
      passkeys.remove(user.id, request.params.id);
      response.json(passkeys.list(user.id));
    });
}
