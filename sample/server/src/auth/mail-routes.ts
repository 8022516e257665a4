import { Router, type RequestHandler } from 'express';
import { z } from 'zod';
import { fieldError, HttpError, validate } from '../http/errors.js';
import { throttle, throttleByIp, throttleWrongCodes } from '../http/throttle.js';
import type { Purpose } from '../store/one-time-tokens.js';
import type { User } from '../store/users.js';
import { signIn, type Accounts } from './accounts.js';
import { code, email, newPassword, wellFormedEmail } from './fields.js';

const Address = z.object({ email: wellFormedEmail });
const TypedCode = z.object({ email, code });
const Link = z.object({ token: z.string().catch('') });
const Reset = z.object({ password: newPassword });

/** Verification, reset and login by mail: each sends a secret to the address, and takes it back. */
export function mailRoutes(accounts: Accounts): Router {
  const { db, users, passwords, sessions, oneTimeTokens, mail } = accounts;

  /** The reply, its timing and the throttle are the same whether or not the address has an account. */
  function askForMail(send: (user: User) => void): RequestHandler[] {
    const addressOf = (body: unknown): string => validate(Address, body).email;
    return [
      throttleByIp(),
      throttle({ limit: 5, minutes: 15, keyGenerator: (request) => addressOf(request.body) }),
      async (request, response) => {
        response.status(202).json({});
        await new Promise((resolve) => response.once('close', resolve));
        const user = users.findByEmail(addressOf(request.body));
        if (user) send(user);
      },
    ];
  }

  function spendLink(purpose: Purpose, body: unknown): number {
    const userId = oneTimeTokens.spend(purpose, validate(Link, body).token);
    // A confirmed address gets no new link.
    const advice =
      purpose === 'verify' ? 'If your email is not confirmed yet, ask for a new one.' : 'Ask for a new one.';
    if (!userId) throw new HttpError(400, `This link has expired or has been used. ${advice}`);
    return userId;
  }

  function spendCode(body: unknown): number {
    const form = validate(TypedCode, body);
    const userId = oneTimeTokens.spendCode(form.email, form.code);
    if (!userId) throw fieldError(400, 'code', 'That code is wrong, has expired or has been used.');
    return userId;
  }

  function logOutEverywhere(userId: number): void {
    sessions.endAll(userId);
    oneTimeTokens.revokeAll(userId);
  }

  /** Anyone can sign up with someone else's address. When its owner first gets in by mail, that person's ways in go. */
  function claimAddress(userId: number): void {
    if (users.get(userId).emailVerified) return;
    logOutEverywhere(userId);
    users.removePasswordAndLinks(userId);
    users.markEmailVerified(userId);
  }

  /** The link is for the account's own address, or for the one that it moves to. */
  function confirmAddress(body: unknown): void {
    const move = oneTimeTokens.spendMove(validate(Link, body).token);
    if (!move) return users.markEmailVerified(spendLink('verify', body));
    users.setEmail(move.userId, move.email);
    // They were mailed to the old address.
    oneTimeTokens.revokeAll(move.userId);
  }

  const loginWith =
    (spend: (body: unknown) => number): RequestHandler =>
    async (request, response) => {
      const userId = spend(request.body);
      db.transaction(() => claimAddress(userId));
      response.json(await signIn(accounts, users.get(userId), request));
    };
  const unlessLink: RequestHandler = (request, _, next) =>
    next(request.body?.token === undefined ? undefined : 'route');
  const wrongCodes = throttleWrongCodes((request) => validate(TypedCode, request.body).email);

  return (
    Router()
      .post(
        '/verify-email/resend',
        askForMail((user) => mail.sendVerification(user)),
      )
      .post('/verify-email', throttleByIp(), (request, response) => {
        db.transaction(() => confirmAddress(request.body));
        response.json({});
      })
      .post(
        '/email-code',
        askForMail((user) => mail.sendLogin(user)),
      )
      // A link is too long to guess, so it still works when wrong codes have locked the address.
      .post('/email-code/verify', throttleByIp(), unlessLink, wrongCodes, loginWith(spendCode))
      .post(
        '/email-code/verify',
        loginWith((body) => spendLink('login', body)),
      )
      .post(
        '/forgot-password',
        askForMail((user) => mail.sendReset(user)),
      )
      .post('/reset-password', throttleByIp(), async (request, response) => {
        // First, so that a password that is too short does not cost the link.
        const hash = await passwords.hash(validate(Reset, request.body).password);
        const user = db.transaction(() => {
          const userId = spendLink('reset', request.body);
          claimAddress(userId);
          logOutEverywhere(userId);
          users.setPassword(userId, hash);
          return users.get(userId);
        });
        mail.sendNotice(user, 'Your password was changed');
        response.json(await signIn(accounts, user, request));
      })
  );
}
