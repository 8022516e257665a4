// What an app's options turn on. The form imports no feature's code, only its key.
import type { Core } from '../core/core.js';
import type { Account } from '../features/account/account.js';
import { ACCOUNT } from '../features/account/key.js';
import type { CookieSessionOptions } from '../features/cookie-session/options.js';
import { PASSKEYS } from '../features/passkeys/key.js';
import type { Passkeys } from '../features/passkeys/passkeys.js';

export type AccountFlow = 'twoFactor' | 'emailLogin' | 'passwordReset' | 'emailVerification';

export interface Offers {
  /** The service, if the app has that flow, and the flow has all of those steps. */
  account(flow: AccountFlow, ...steps: string[]): Account | undefined;
  /** Whether a flow's mail holds a code to type. */
  byCode(flow: AccountFlow): boolean;
  /** Whether the backend can send a second factor's code. */
  sendsCodes: boolean;
  /** The kinds of second factor that the waiting sign-in lists. */
  methods: string[];
  /** The service, if the app, the backend and the browser have passkeys. */
  passkeys?: Passkeys;
  providers: string[];
  /** Whether users log in on a page of the server's. */
  hasLoginPage: boolean;
  /** Whether the option `remember` changes anything. */
  remembers: boolean;
}

const isOn = (step: unknown): boolean => Boolean(step) && !(step as { isOff?: boolean }).isOff;

export function offersOf(core: Core): Offers {
  const { storage } = core.keeperOf(null);
  const { session, loginPageUrl } = core.options as Partial<CookieSessionOptions>;
  const account = core.feature(ACCOUNT);
  const passkeys = core.feature(PASSKEYS);
  const flowNamed = (name: AccountFlow): Record<string, unknown> | undefined => account?.flows[name];
  return {
    account(name, ...steps) {
      const flow = flowNamed(name);
      return flow && steps.every((step) => isOn(flow[step])) ? account?.service() : undefined;
    },
    byCode: (name) => flowNamed(name)?.by === 'code',
    sendsCodes: Boolean(account?.sendsCodes),
    methods: account?.methods() ?? [],
    passkeys: passkeys?.canSignIn && passkeys.service().supported ? passkeys.service() : undefined,
    providers: core.feature<{ named(): string[] }>('providers')?.named() ?? [],
    hasLoginPage: session === 'cookie' && Boolean(loginPageUrl),
    remembers: storage !== 'sessionStorage' && storage !== 'memory',
  };
}
