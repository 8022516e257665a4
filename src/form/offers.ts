// What an app's options turn on. The form imports no feature, so it describes the little that it uses of each.
import type { Core } from '../core/core.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';

export type AccountFlow = 'twoFactor' | 'emailLogin' | 'passwordReset' | 'emailVerification';

interface MoreFields {
  fields?: object;
}

export interface AccountService {
  challenge: { kind: string } | null;
  verifyCode(
    code: string,
    options?: LoginOptions & { recovery?: boolean; email?: string; method?: string },
  ): Promise<unknown>;
  sendCode(method?: string): Promise<unknown>;
  sendLoginCode(email: string, options: LoginOptions & MoreFields): Promise<unknown>;
  loginWithLink(fields: object): Promise<unknown>;
  requestPasswordReset(email: string, options: MoreFields): Promise<unknown>;
  resetPassword(fields: object, options?: LoginOptions): Promise<unknown>;
  verifyEmail(fields: object, options?: LoginOptions): Promise<unknown>;
  resendVerification(email: string, options: MoreFields): Promise<unknown>;
  cancel(): void;
}

interface AccountOffer {
  service(): AccountService;
  flows: Partial<Record<AccountFlow, Record<string, unknown>>>;
  sendsCodes: boolean;
  methods(): string[];
}

export interface PasskeyService {
  supported: boolean;
  signIn(options: LoginOptions & { autofill?: boolean }): Promise<unknown>;
}

export interface Offers {
  /** The service, if the app has that flow, and the flow has all of those steps. */
  account(flow: AccountFlow, ...steps: string[]): AccountService | undefined;
  /** Whether a flow's mail holds a code to type. */
  byCode(flow: AccountFlow): boolean;
  /** Whether the backend can send a second factor's code. */
  sendsCodes: boolean;
  /** The kinds of second factor that the waiting sign-in lists. */
  methods: string[];
  /** The service, if the app, the backend and the browser have passkeys. */
  passkeys?: PasskeyService;
  providers: string[];
  /** Whether users log in on a page of the server's. */
  hasLoginPage: boolean;
  /** Whether the option `remember` changes anything. */
  remembers: boolean;
}

const isOn = (step: unknown): boolean => Boolean(step) && !(step as { isOff?: boolean }).isOff;

export function offersOf(core: Core): Offers {
  const { storage } = core.keeperOf(null);
  const { session, loginPageUrl } = core.options as { session?: string; loginPageUrl?: unknown };
  const account = core.feature<AccountOffer>('account');
  const passkeys = core.feature<{ service(): PasskeyService; canSignIn: boolean }>('passkeys');
  return {
    account(name, ...steps) {
      const flow = account?.flows[name];
      return flow && steps.every((step) => isOn(flow[step])) ? account?.service() : undefined;
    },
    byCode: (name) => account?.flows[name]?.by === 'code',
    sendsCodes: Boolean(account?.sendsCodes),
    methods: account?.methods() ?? [],
    passkeys: passkeys?.canSignIn && passkeys.service().supported ? passkeys.service() : undefined,
    providers: core.feature<{ named(): string[] }>('providers')?.named() ?? [],
    hasLoginPage: session === 'cookie' && Boolean(loginPageUrl),
    remembers: storage !== 'sessionStorage' && storage !== 'memory',
  };
}
