import { Router, type Request } from 'express';
import { TOTP } from 'otpauth';
import { z } from 'zod';
import { fieldError, HttpError, validate } from '../http/errors.js';
import { throttleByIp, throttleWrongCodes } from '../http/throttle.js';
import { APP_NAME } from '../settings.js';
import type { User } from '../store/users.js';
import { startSession, type Accounts } from './accounts.js';
import { code } from './fields.js';

const Challenge = z.object({ challenge: z.string().catch('') });
const AppCode = z.object({ code });
const RecoveryCode = z.object({ recovery_code: code });

const hasRecoveryCode = (body?: { recovery_code?: unknown }): boolean => body?.recovery_code !== undefined;

/** The second step of a login, and the profile page's calls to set it up. */
export function twoFactorRoutes(accounts: Accounts): Router {
  const { db, users, sessions, callers, oneTimeTokens, secondFactors, mail } = accounts;

  function challengedUser(request: Request): User {
    const userId = oneTimeTokens.ownerOf('challenge', validate(Challenge, request.body).challenge);
    if (!userId) throw new HttpError(410, 'This login has expired. Start again.');
    return users.get(userId);
  }

  function spendAppCode(user: User, body: unknown): void {
    const outcome = secondFactors.spendCode(user.id, validate(AppCode, body).code);
    if (outcome === 'used') throw fieldError(400, 'code', 'That code has been used. Wait for the next one.');
    if (outcome === 'wrong') throw fieldError(400, 'code', 'That code is wrong or has expired.');
  }

  function spendEitherCode(user: User, { body }: Request): void {
    if (!hasRecoveryCode(body)) return spendAppCode(user, body);
    if (!secondFactors.spendRecoveryCode(user.id, validate(RecoveryCode, body).recovery_code))
      throw fieldError(400, 'recovery_code', 'That recovery code is wrong or has been used.');
  }

  /** A session is not enough to weaken the second factor: its holder must show the factor again. */
  async function userWithCode(request: Request): Promise<User> {
    const { user } = await callers.requireOwner(request);
    if (!secondFactors.isOn(user.id)) throw new HttpError(409, 'Two-step login is off.');
    spendEitherCode(user, request);
    return user;
  }

  function refuseIfOn(user: User): void {
    if (secondFactors.isOn(user.id)) throw new HttpError(409, 'Two-step login is on already.');
  }

  // Counted by account, since whoever has the password can get any number of challenges.
  // Recovery codes count apart: a user reaches for one just when the app's codes keep failing.
  const wrongAtLogin = throttleWrongCodes(
    (request) => `${challengedUser(request).id} ${hasRecoveryCode(request.body)}`,
  );
  const wrongInSession = throttleWrongCodes(async (request) => String((await callers.requireOwner(request)).user.id));

  return Router()
    .post('/two-factor', throttleByIp(), wrongAtLogin, async (request, response) => {
      const user = challengedUser(request);
      spendEitherCode(user, request);
      oneTimeTokens.spend('challenge', request.body.challenge);
      response.json(await startSession(accounts, user, request));
    })
    .post('/two-factor/send', () => {
      // A code by mail would be no second factor, since mail alone resets the password.
      throw new HttpError(400, 'There is no code to send. Use your authenticator app or a recovery code.');
    })
    .get('/two-factor', async (request, response) => {
      const { user } = await callers.require(request);
      response.json({ on: secondFactors.isOn(user.id), recoveryCodesLeft: secondFactors.recoveryCodesLeft(user.id) });
    })
    .post('/two-factor/setup', async (request, response) => {
      const { user } = callers.requireRecent(await callers.requireOwner(request));
      refuseIfOn(user);
      const secret = secondFactors.begin(user.id);
      const uri = new TOTP({ issuer: APP_NAME, label: user.email ?? user.displayName, secret }).toString();
      response.json({ secret: secret.base32, uri });
    })
    .post('/two-factor/enable', wrongInSession, async (request, response) => {
      const { user, sessionId } = await callers.requireOwner(request);
      refuseIfOn(user);
      const recoveryCodes = db.transaction(() => {
        spendAppCode(user, request.body);
        // The other sessions never showed this factor.
        sessions.endAll(user.id, { except: sessionId });
        return secondFactors.turnOn(user.id);
      });
      mail.sendNotice(user, 'Two-step login was turned on');
      response.json({ recoveryCodes });
    })
    .post('/two-factor/recovery-codes', wrongInSession, async (request, response) => {
      const user = await userWithCode(request);
      const recoveryCodes = secondFactors.replaceRecoveryCodes(user.id);
      mail.sendNotice(user, 'Your recovery codes were replaced');
      response.json({ recoveryCodes });
    })
    .post('/two-factor/disable', wrongInSession, async (request, response) => {
      const user = await userWithCode(request);
      secondFactors.turnOff(user.id);
      mail.sendNotice(user, 'Two-step login was turned off');
      response.json({});
    });
}
