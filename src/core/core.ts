import { createGuard, type Guard, type Redirect } from './access/guard.js';
import { createReturnPage, type ReturnPage } from './access/return-page.js';
import type { Config } from './config/config.js';
import type { Context } from './context.js';
import { createEvents } from './events.js';
import type { Host } from './host.js';
import { createAuthorizer } from './http/authorizer.js';
import { createBackend } from './http/backend.js';
import { createFetchRules, type FetchRules } from './http/fetch-interceptor.js';
import { createAsUser } from './http/user-calls.js';
import { createXhrInterceptor, type XhrInterceptor } from './http/xhr-interceptor.js';
import { createRenewal } from './session/renewal.js';
import { createSession, type Session } from './session/session.js';
import { createTokenSource } from './session/token-source.js';
import { createUpkeep, type Upkeep } from './session/upkeep.js';
import { type Account, createAccount } from './sign-in/account.js';
import { createAttempts, type SignInRequest } from './sign-in/attempt.js';
import { createExchange } from './sign-in/exchange.js';
import { createPasswordSignIn, type SubmitCredentials } from './sign-in/password.js';
import { createPopupFlow } from './sign-in/popup-flow.js';
import { returnFromPopup } from './sign-in/popup-return.js';
import { createRedirectFlow } from './sign-in/redirect-flow.js';
import { createSignIns } from './sign-in/sign-ins.js';

/** The parts of the plugin, wired together for one app. */
export interface Core extends Context {
  session: Session;
  upkeep: Upkeep;
  guard: Guard;
  returnPage: ReturnPage;
  account: Account;
  fetchRules: FetchRules;
  xhrInterceptor: XhrInterceptor;
  submitCredentials: SubmitCredentials;
  authenticate(request: SignInRequest): Promise<unknown>;
  logout(redirect?: Redirect): Promise<void>;
  callbackOutcome(): Promise<unknown>;
  /** The adapter awaits this before the app boots: it deals with a provider's answer in the address. */
  beforeStart(): Promise<void>;
  /** The adapter calls this once the app's first page is shown, and so has subscribed. */
  afterStart(): void;
  /** Lets go of every listener, channel and timer. */
  stop(): void;
}

export function createCore(config: Config, host: Host): Core {
  const options = config.current;
  const events = createEvents(host);
  const life = new AbortController();
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) host.log.warn(message);
    warned.add(message);
  };
  const context: Context = { options, host, events, warn, lifetime: life.signal };

  const session = createSession(context);
  const backend = createBackend(context);
  const source = createTokenSource(context, backend);
  const renewal = createRenewal(context, session, source);
  const upkeep = createUpkeep(context, session, renewal);
  const authorizer = createAuthorizer(context, session, upkeep);
  const asUser = createAsUser(session, upkeep, authorizer);
  const returnPage = createReturnPage(context);
  const guard = createGuard(context, session, upkeep, returnPage);
  const exchange = createExchange(context, backend, source, asUser);
  const signIns = createSignIns(context, session, source, upkeep, guard);
  const attempts = createAttempts(context, exchange);
  const parts = { session, backend, source, upkeep, asUser, returnPage, guard, exchange, signIns, attempts };
  const account = createAccount(context, parts);
  const popups = createPopupFlow(context, parts);
  const redirects = createRedirectFlow(context, parts);

  config.onChange = () => {
    session.reload(true);
    renewal.resume();
    upkeep.review();
    redirects.finishPostponed();
  };

  return {
    ...context,
    ...parts,
    account,
    fetchRules: createFetchRules(context, authorizer, backend),
    xhrInterceptor: createXhrInterceptor(context, authorizer),
    submitCredentials: createPasswordSignIn(context, parts),
    callbackOutcome: redirects.outcome,
    async authenticate(request) {
      if ((request.flow ?? attempts.provider(request.name).flow) !== 'redirect' || options.platform === 'mobile')
        return popups.run(request);
      popups.cancel();
      return redirects.run(request);
    },
    logout(redirect) {
      popups.cancel();
      redirects.cancel();
      return account.logout(redirect);
    },
    async beforeStart() {
      // In Node there is no address to read.
      if (!globalThis.location) return;
      await returnFromPopup(context);
      await redirects.resume();
    },
    afterStart() {
      events.release();
      upkeep.start();
    },
    stop: () => life.abort(),
  };
}
