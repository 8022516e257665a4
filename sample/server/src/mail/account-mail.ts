import type { Transporter } from 'nodemailer';
import { APP_NAME } from '../settings.js';
import { MINUTES, type OneTimeTokens } from '../store/one-time-tokens.js';
import type { User } from '../store/users.js';

const IF_NOT_YOU = 'If you did not ask for this mail, ignore it.';

const worksOnce = (minutes: number): string => `It works once, within ${minutes} minutes. ${IF_NOT_YOU}`;

function warnIfUnconfirmed(user: User, loses: string): string[] {
  if (user.emailVerified) return [];
  return [
    `This address is not confirmed yet, so someone else may have signed up with it. Using this mail confirms it, and removes ${loses}.`,
  ];
}

/** The mails about an account. They hold nothing that a user typed, since anyone can have them sent to any address. */
export class AccountMail {
  constructor(
    private readonly transporter: Pick<Transporter, 'sendMail'>,
    private readonly from: string,
    /** From the settings, never from a request's Host header. */
    private readonly origin: string,
    private readonly oneTimeTokens: OneTimeTokens,
  ) {}

  sendVerification(user: User): void {
    if (user.emailVerified) return;
    const token = this.oneTimeTokens.issue('verify', user.id);
    this.send(user, 'Confirm your email', [
      `If you signed up at ${APP_NAME}, confirm your address with this link:`,
      `${this.origin}/verify-email?token=${token}`,
      worksOnce(MINUTES.verify),
    ]);
  }

  sendReset(user: User): void {
    const token = this.oneTimeTokens.issue('reset', user.id);
    this.send(user, 'Choose a new password', [
      ...warnIfUnconfirmed(user, 'any linked accounts'),
      'Choose a new password with this link. Doing so logs you out everywhere else.',
      `${this.origin}/reset-password?token=${token}`,
      worksOnce(MINUTES.reset),
    ]);
  }

  sendLogin(user: User): void {
    const token = this.oneTimeTokens.issue('login', user.id);
    this.send(user, 'Your login code', [
      ...warnIfUnconfirmed(user, 'the password and any linked accounts. "Forgot password" sets a new one'),
      `Your code is ${this.oneTimeTokens.addCode(token)}. Type it in, or log in with this link:`,
      `${this.origin}/login-link?token=${token}`,
      worksOnce(MINUTES.login),
    ]);
  }

  sendMove(user: User, email: string): void {
    const token = this.oneTimeTokens.issue('move', user.id, email);
    this.send({ ...user, email }, 'Confirm your new email', [
      `To use this address for your account at ${APP_NAME}, open this link:`,
      `${this.origin}/verify-email?token=${token}`,
      worksOnce(MINUTES.move),
    ]);
    this.sendNotice(user, 'A change of your email was asked for');
  }

  sendFarewell(user: User): void {
    this.send(user, 'Your account was deleted', [
      `Your account at ${APP_NAME} was deleted. Your donations still count, under no name.`,
    ]);
  }

  /** Tells the owner of a change that an intruder would make too. */
  sendNotice(user: User, change: string): void {
    this.send(user, change, [
      `${change} at ${APP_NAME}.`,
      'If that was not you, reset your password, and check the passkeys and linked accounts on your profile page.',
    ]);
  }

  /** No reply waits for the mail server, whose delay or refusal would show that the account exists. */
  private send({ id, email }: User, subject: string, paragraphs: string[]): void {
    if (!email) return;
    this.transporter
      .sendMail({ from: this.from, to: email, subject, text: paragraphs.join('\n\n') })
      .catch((error: Error) => console.error(`The mail "${subject}" to user ${id} was not sent: ${error.message}`));
  }
}
