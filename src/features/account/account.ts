import { AppLink } from '../../core/app-link.js';
import type { Challenge } from '../../core/base/events.js';
import { check, filledText, object, text } from '../../core/config/checks.js';
import type { LoginOptions } from '../../core/sign-in/sign-in.js';
import { sendCode, sendLoginCode, verifyCode, type VerifyCodeOptions } from './codes.js';
import type { SubmitOnce } from './double-submit.js';
import type { FlowParts } from './flow-parts.js';
import { loginWithLink, requestPasswordReset, resendVerification, resetPassword, verifyEmail } from './links.js';
import { idOf, passwordOf, proofOf } from './manage/arguments.js';
import type { Manager, StepName } from './manage/manager.js';
import type {
  ItemId,
  ListedPasskey,
  ListedSession,
  Proof,
  RecoveryCodes,
  TwoFactorSetup,
  TwoFactorState,
} from './manage/options.js';
import type { Arguments } from './manage/steps.js';
import type { Fields, SendOptions } from './step-options.js';
import { fieldsIn } from './step.js';
import { plainCode } from './typed-code.js';

/** What the service needs of its feature. */
export interface AccountParts extends FlowParts, Manager {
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

/**
 * Second factors, sign-in by mail, forgotten passwords, the verification of addresses, and the signed-in user's own account.
 * Each call resolves with the reply's body.
 */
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

  updateProfile<Body = unknown>(fields: object): Promise<Body> {
    return this.change('profile', () => ({ fields: fieldsOf(fields) }));
  }

  /** `current` is empty where the backend does not ask for it. */
  changePassword<Body = unknown>(current: string, next: string): Promise<Body> {
    return this.change('password', () => {
      check('The current password', current, text);
      return { current, next: passwordOf('The new password', next) };
    });
  }

  changeEmail<Body = unknown>(email: string, proof?: Proof | null): Promise<Body> {
    return this.change('email', () => ({ email: addressOf(email), proof: proofOf(proof) }));
  }

  getTwoFactor(): Promise<TwoFactorState> {
    return this.read('twoFactor.get');
  }

  /** Gets the secret for an authenticator app. It guards nothing until `enableTwoFactor`. */
  setUpTwoFactor(proof?: Proof | null): Promise<TwoFactorSetup> {
    return this.change('twoFactor.setUp', () => ({ proof: proofOf(proof) }));
  }

  enableTwoFactor(code: string): Promise<Partial<RecoveryCodes>> {
    return this.change('twoFactor.enable', () => ({ code: plainCode(code) }));
  }

  replaceRecoveryCodes(proof?: Proof | null): Promise<RecoveryCodes> {
    return this.change('twoFactor.recoveryCodes', () => ({ proof: proofOf(proof) }));
  }

  disableTwoFactor<Body = unknown>(proof?: Proof | null): Promise<Body> {
    return this.change('twoFactor.disable', () => ({ proof: proofOf(proof) }));
  }

  listPasskeys(): Promise<ListedPasskey[]> {
    return this.read('passkeys.list');
  }

  removePasskey<Body = unknown>(id: ItemId): Promise<Body> {
    return this.change('passkeys.remove', () => ({ id: idOf(id) }));
  }

  listSessions(): Promise<ListedSession[]> {
    return this.read('sessions.list');
  }

  /** Ending the one that the last list marked as current is a logout. */
  endSession<Body = unknown>(id: ItemId): Promise<Body> {
    return this.change('sessions.end', () => ({ id: idOf(id) }));
  }

  /** Deletes the account, and logs out. */
  deleteAccount<Body = unknown>(proof?: Proof | null): Promise<Body> {
    return this.change('deleteAccount', () => ({ proof: proofOf(proof) }));
  }

  /** It joins no call that is under way, whose reply may be from before a change. */
  private read<Body>(name: StepName): Promise<Body> {
    return this.link.run('account', (parts: AccountParts) => parts.manage(name, {}));
  }

  private change<Body>(name: StepName, checked: () => Arguments): Promise<Body> {
    return this.link.run('account', (parts: AccountParts) => {
      const given = checked();
      return parts.submitOnce([name, given], parts.core.session.signal(), () => parts.manage(name, given));
    });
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
