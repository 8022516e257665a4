import { AppLink } from '../../core/app-link.js';
import type { Challenge } from '../../core/base/events.js';
import { check, filledText, object } from '../../core/config/checks.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { sendCode, sendLoginCode, verifyCode, type VerifyCodeOptions } from './codes.js';
import type { SubmitOnce } from './double-submit.js';
import type { FlowParts } from './flow-parts.js';
import { loginWithLink, requestPasswordReset, resendVerification, resetPassword, verifyEmail } from './links.js';
import type { Fields, SendOptions } from './step-options.js';
import { fieldsIn } from './step.js';
import { plainCode } from './typed-code.js';

/** What the service needs of its feature. */
export interface AccountParts extends FlowParts {
  submitOnce: SubmitOnce;
}

function addressOf(email: string): string {
  check('The email address', email, filledText);
  return email;
}

function fieldsOf(fields: object): Fields {
  check('The fields', fields, object);
  return fieldsIn(fields);
}

/** Second factors, sign-in by mail, forgotten passwords and the verification of addresses. Each call resolves with the reply's body. */
export class Account {
  static inject: unknown[] = [AppLink];
  /** The sign-in that waits for a code, or null. A plain property, so bindings observe it. */
  challenge: Challenge | null = null;
  private readonly link: AppLink;

  /** @internal */
  constructor(link: AppLink) {
    this.link = link;
  }

  /** Finishes the sign-in that waits for a code. */
  verifyCode<Body = unknown>(code: string, options?: VerifyCodeOptions | null): Promise<Body> {
    return this.submit('verifyCode', () => plainCode(code), options, verifyCode);
  }

  /** Has the backend send the challenge's code, or send it again. */
  sendCode<Body = unknown>(method?: string, options?: SendOptions | null): Promise<Body> {
    return this.submit('sendCode', () => method, options, sendCode);
  }

  /** Has the backend mail a code or a link, and begins a challenge for the code. */
  sendLoginCode<Body = unknown>(email: string, options?: (LoginOptions & SendOptions) | null): Promise<Body> {
    return this.submit('sendLoginCode', () => addressOf(email), options, sendLoginCode);
  }

  /** Signs in with the fields of a mailed link. */
  loginWithLink<Body = unknown>(fields: object, options?: LoginOptions | null): Promise<Body> {
    return this.submit('loginWithLink', () => fieldsOf(fields), options, loginWithLink);
  }

  requestPasswordReset<Body = unknown>(email: string, options?: SendOptions | null): Promise<Body> {
    return this.submit('requestPasswordReset', () => addressOf(email), options, requestPasswordReset);
  }

  /** Takes the link's fields, or `{ email, code }`, and the new password. It signs in if the backend does. */
  resetPassword<Body = unknown>(fields: object, options?: LoginOptions | null): Promise<Body> {
    return this.submit('resetPassword', () => fieldsOf(fields), options, resetPassword);
  }

  /** Takes the link's fields, or `{ email, code }`. It signs in if the backend does. */
  verifyEmail<Body = unknown>(fields: object, options?: LoginOptions | null): Promise<Body> {
    return this.submit('verifyEmail', () => fieldsOf(fields), options, verifyEmail);
  }

  resendVerification<Body = unknown>(email: string, options?: SendOptions | null): Promise<Body> {
    return this.submit('resendVerification', () => addressOf(email), options, resendVerification);
  }

  /** Gives the challenge up. */
  cancel(): void {
    this.link.offer<AccountParts>('account').challenges.end();
  }

  /** `checked` gives the call's argument, or throws, which thus rejects as any failure does. */
  private submit<Argument, Body>(
    name: string,
    checked: () => Argument,
    given: LoginOptions | null | undefined,
    call: (parts: FlowParts, argument: Argument, options: LoginOptions) => Promise<unknown>,
  ): Promise<Body> {
    const options = given ?? {};
    return this.link.run('account', (parts: AccountParts) => {
      const argument = checked();
      return parts.submitOnce([name, argument, options], options.signal, () => call(parts, argument, options));
    });
  }
}
