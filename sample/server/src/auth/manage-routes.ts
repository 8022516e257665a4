import { Router, type Request } from 'express';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import { throttle } from '../http/throttle.js';
import type { Accounts } from './accounts.js';
import type { Caller } from './callers.js';
import { newPassword, password, wellFormedEmail } from './fields.js';

const NewPassword = z.object({ password: newPassword });
const NewEmail = z.object({ email: wellFormedEmail });

const WRONG_PASSWORD = 'That password is wrong.';

/** The changes for which a session is not enough: its holder must show the password again. */
export function manageRoutes({ db, users, passwords, sessions, callers, oneTimeTokens, mail }: Accounts): Router {
  async function requirePassword(request: Request, field: string): Promise<Required<Caller>> {
    const { user } = await callers.requireSession(request);
    const form = validate(z.object({ [field]: password.min(1, 'Enter your password.') }), request.body);
    const hash = users.passwordHash(user.id);
    const matches = await passwords.matches(form[field] as string, hash);
    // A reset may have come while the password was being hashed.
    if (!matches || hash !== users.passwordHash(user.id))
      throw new HttpError(401, WRONG_PASSWORD, { [field]: WRONG_PASSWORD }, 'wrong_credentials');
    return callers.requireSession(request);
  }

  /** An account that began at a provider has no password to show, so its login must be recent. */
  async function requireProof(request: Request, field = 'password'): Promise<Required<Caller>> {
    const caller = await callers.requireSession(request);
    return users.passwordHash(caller.user.id) ? requirePassword(request, field) : callers.requireRecent(caller);
  }

  const userIdOf = async (request: Request): Promise<string> => String((await callers.requireSession(request)).user.id);
  const wrongPasswords = throttle({
    limit: 5,
    minutes: 1,
    keyGenerator: userIdOf,
    skipSuccessfulRequests: true,
    requestWasSuccessful: (_, response) => response.statusCode !== 401,
  });
  const mailsAsked = throttle({ limit: 5, minutes: 15, keyGenerator: userIdOf, skipFailedRequests: true });

  return Router()
    .post('/confirm-password', wrongPasswords, async (request, response) => {
      sessions.confirm((await requirePassword(request, 'password')).sessionId);
      response.status(204).end();
    })
    .post('/change-password', wrongPasswords, async (request, response) => {
      const hash = await passwords.hash(validate(NewPassword, request.body).password);
      const { user, sessionId } = await requireProof(request, 'current_password');
      if (!user.email) throw new HttpError(409, 'Add an email first. You log in with that and the password.');
      db.transaction(() => {
        users.setPassword(user.id, hash);
        sessions.endAll(user.id, { except: sessionId });
        oneTimeTokens.revokeAll(user.id);
      });
      mail.sendNotice(user, 'Your password was changed');
      response.status(204).end();
    })
    .post('/change-email', wrongPasswords, mailsAsked, async (request, response) => {
      const { email } = validate(NewEmail, request.body);
      const { user } = await requireProof(request);
      users.refuseIfTaken(email);
      mail.sendMove(user, email);
      response.status(202).json({});
    })
    .delete('/me', wrongPasswords, async (request, response) => {
      const { user } = await requireProof(request);
      users.erase(user.id);
      mail.sendFarewell(user);
      response.status(204).end();
    });
}
