// What an app's options turn on. The form imports no feature, so it describes the little that it uses of each.
import { isSamePage, toRoute } from '../core/access/routes.js';
import type { Core } from '../core/core.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';

export type AccountFlow = 'twoFactor' | 'emailLogin' | 'passwordReset' | 'emailVerification';

export interface AccountService {
  challenge: { kind: string } | null;
  verifyCode(code: string, options?: LoginOptions & { recovery?: boolean; email?: string }): Promise<unknown>;
  sendCode(): Promise<unknown>;
  sendLoginCode(email: string, options: LoginOptions): Promise<unknown>;
  loginWithLink(fields: object): Promise<unknown>;
  requestPasswordReset(email: string): Promise<unknown>;
  resetPassword(fields: object): Promise<unknown>;
  verifyEmail(fields: object): Promise<unknown>;
  resendVerification(email: string): Promise<unknown>;
  cancel(): void;
}

interface AccountOffer {
  service(): AccountService;
  flows: Partial<Record<AccountFlow, object>>;
  sendsCodes: boolean;
}

export interface PasskeyService {
  supported: boolean;
  signIn(options: LoginOptions & { autofill?: boolean }): Promise<unknown>;
}

export interface Offers {
  /** The service, if the app has that flow. */
  account(flow: AccountFlow): AccountService | undefined;
  /** Whether the backend can send a second factor's code. */
  sendsCodes: boolean;
  /** The service, if the app and the browser have passkeys. */
  passkeys?: PasskeyService;
  providers: string[];
  /** Whether the option `remember` changes anything. */
  remembers: boolean;
}

export function offersOf(core: Core): Offers {
  const { storage } = core.keeperOf(null);
  const account = core.feature<AccountOffer>('account');
  const passkeys = core.feature<{ service(): PasskeyService }>('passkeys')?.service();
  return {
    account: (flow) => (account?.flows[flow] ? account.service() : undefined),
    sendsCodes: Boolean(account?.sendsCodes),
    passkeys: passkeys?.supported ? passkeys : undefined,
    providers: core.feature<{ named(): string[] }>('providers')?.named() ?? [],
    remembers: storage !== 'sessionStorage' && storage !== 'memory',
  };
}

/** The fields of the mail link that led here. Some backends put them before the hash that holds the route. */
export function linkFields({ host }: Core): Record<string, string> {
  const route = host.navigation.route();
  // Aurelia 2's router ignores a new hash that differs only in its query.
  const shown = route === null || isSamePage(location.hash, route) ? toRoute(location.hash) : route;
  const query = /^[^#?]*(\?[^#]+)/.exec(shown)?.[1] ?? location.search;
  return Object.fromEntries(new URLSearchParams(query));
}
