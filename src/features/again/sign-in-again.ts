import { AppLink } from '../../core/app-link.js';

/** Why the user is asked to sign in again, and how they had signed in. */
export interface PendingSignIn {
  reason: 'expired' | 'idle' | 'step_up' | 'confirm';
  /** The user's address or username, if the session has told it. */
  identifier?: string;
  /** The provider that issued the session. It and `params` go to `authenticate`. */
  provider?: string;
  params?: Record<string, string>;
}

type Calls = Pick<SignInAgain, 'confirm' | 'cancel'>;

/** Tells when the page and its requests wait for their user, for an app with a dialog of its own. */
export class SignInAgain {
  static inject: unknown[] = [AppLink];
  /** Null while nothing waits. A plain property, so bindings observe it. */
  pending: PendingSignIn | null = null;
  private readonly link: AppLink;

  /** @internal */
  constructor(link: AppLink) {
    this.link = link;
  }

  /** Meets the prompt with the user's password: by the step `confirmIdentity` where that will do, or else by a login. */
  confirm(password: string): Promise<unknown> {
    return this.link.run('signInAgain', (feature: Calls) => feature.confirm(password));
  }

  /** Gives up. Each waiting caller gets its reply or `aborted`, and a page whose session has ended is left. */
  cancel(): void {
    this.link.offer<Calls>('signInAgain').cancel();
  }
}
