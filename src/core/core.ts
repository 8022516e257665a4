import { createDestinations, type Destinations } from './access/destinations.js';
import { createGuard, type Guard } from './access/guard.js';
import { createPageWatch, type PageWatch } from './access/page-watch.js';
import { createReturnPage, type ReturnPage } from './access/return-page.js';
import { createEvents } from './base/events.js';
import type { FeatureKey } from './base/feature-key.js';
import { firstAnswer } from './base/hooks.js';
import type { Host, Log } from './base/host.js';
import type { Config } from './config/config.js';
import type { Context } from './config/context.js';
import type { Hooks, ServiceCalls } from './hooks.js';
import { type Authorizer, createAuthorizer } from './http/authorizer.js';
import { type Backend, createBackend } from './http/backend.js';
import { createFetchRules, type FetchRules } from './http/fetch-interceptor.js';
import { createOwnCalls } from './http/own-calls.js';
import { createSettleReply } from './http/replies.js';
import { createXhrInterceptor, type XhrInterceptor } from './http/xhr-interceptor.js';
import { createInstalledFeatures, type Installable } from './installed-features.js';
import { type AlarmClock, createAlarmClock } from './session/alarm-clock.js';
import { chooseKeeper, type KeeperOf } from './session/keeper.js';
import { createReadiness, type Readiness } from './session/readiness.js';
import { createSession, type Session } from './session/session.js';
import { createStartup, type Startup } from './session/startup.js';
import { createUser, type User } from './session/user.js';
import { createLogout, type Logout } from './sign-in/logout.js';
import { createOwnTokens, type OwnTokens } from './sign-in/own-tokens.js';
import { createSubmitCredentials, type SubmitCredentials } from './sign-in/password.js';
import { plainKeeper } from './sign-in/plain-keeper.js';
import { createProfile, type Profile } from './sign-in/profile.js';
import { createSignInOrder, type SignInOrder } from './sign-in/sign-in-order.js';
import { type BeginSignIn, createBeginSignIn } from './sign-in/sign-in.js';

/** The parts of the kernel, wired together for one app. `Options` are those that a feature adds. */
export interface Core<Options = unknown> extends Context<Options> {
  session: Session;
  user: User;
  keeperOf: KeeperOf;
  alarms: AlarmClock;
  readiness: Readiness;
  startup: Startup;

  authorizer: Authorizer;
  backend: Backend;
  fetchRules: FetchRules;
  xhrInterceptor: XhrInterceptor;

  returnPage: ReturnPage;
  destinations: Destinations;
  guard: Guard;
  pageWatch: PageWatch;

  signInOrder: SignInOrder;
  beginSignIn: BeginSignIn;
  submitCredentials: SubmitCredentials;
  ownTokens: OwnTokens;
  profile: Profile;
  logout: Logout;

  /** What a feature's `install` gave, if the app has that feature. */
  feature<Offer>(key: FeatureKey<Offer>): Offer | undefined;
  /** Installs a feature that the app does not list itself. */
  install(feature: FeatureDefinition): void;
  /** A method of the service, from the feature that carries it out. */
  call<Name extends keyof ServiceCalls>(name: Name): ServiceCalls[Name] | undefined;

  /** The adapter awaits this before the app boots. */
  beforeStart(): Promise<void>;
  /** The adapter calls this once the app's first page is shown, and so has subscribed. */
  afterStart(): void;
  /** Lets go of every listener, channel and timer. */
  stop(): void;
}

/** A feature as its folder defines it. Apps see only the name. */
export interface FeatureDefinition<Options = unknown> extends Installable<Core<Options>> {
  install(core: Core<Options>): Hooks;
}

function warnOnce(log: Log): (message: string) => void {
  const warned = new Set<string>();
  return (message) => {
    if (!warned.has(message)) log.warn(message);
    warned.add(message);
  };
}

export function createCore(config: Config, host: Host): Core {
  const life = new AbortController();
  const events = createEvents(host);
  const context: Context = { options: config.current, host, events, warn: warnOnce(host.log), lifetime: life.signal };
  const features = createInstalledFeatures<Core>();
  const { hooks } = features;

  const keeperOf: KeeperOf = (record) => chooseKeeper(record, hooks, plainKeeper(core, record));
  const session = createSession(context, keeperOf, hooks);
  const user = createUser(context, session, hooks);
  const alarms = createAlarmClock(context, session, hooks);
  const readiness = createReadiness(session, alarms, hooks);
  const sessionParts = { hooks, session, user, keeperOf, alarms, readiness, startup: createStartup(hooks) };
  const signInOrder = createSignInOrder(session);

  const authorizer = createAuthorizer(context, sessionParts);
  const settleReply = createSettleReply(context, { ...sessionParts, authorizer });
  const httpParts = { ...sessionParts, authorizer, settleReply, ownCalls: createOwnCalls(context) };
  const fetchRules = createFetchRules(context, httpParts);
  const backend = createBackend(context, { ...httpParts, ownCallShield: fetchRules.ownCallShield });

  const returnPage = createReturnPage(context);
  const destinations = createDestinations(context, returnPage);
  const guard = createGuard(context, { ...sessionParts, returnPage, destinations });
  const pageWatch = createPageWatch(context, { hooks, session, user, guard, returnPage, destinations });

  const parts = { ...sessionParts, backend, returnPage, destinations, guard, pageWatch, signInOrder };
  const beginSignIn = createBeginSignIn(context, parts);

  const core: Core = {
    ...context,
    ...parts,
    authorizer,
    fetchRules,
    xhrInterceptor: createXhrInterceptor(context, authorizer, settleReply),
    beginSignIn,
    submitCredentials: createSubmitCredentials(context, { ...parts, beginSignIn }),
    ownTokens: createOwnTokens(context, { ...parts, beginSignIn }),
    profile: createProfile(context, parts),
    logout: createLogout(context, parts),
    feature: features.get,
    install: (feature) => features.install(feature, core),
    call: (name) => firstAnswer(hooks.calls, (calls) => calls[name]),
    async beforeStart() {
      config.started = true;
      // In Node there is no page to start.
      if (globalThis.location) await core.startup.run();
    },
    afterStart() {
      events.release();
      alarms.start();
    },
    stop: () => life.abort(),
  };

  function installFeatures(): void {
    for (const feature of config.features) core.install(feature as FeatureDefinition);
  }

  try {
    installFeatures();
  } catch (error) {
    // Nobody gets this core, so nobody could stop it from following other tabs.
    core.stop();
    throw error;
  }
  session.open();
  user.open();
  config.onChange = () => {
    installFeatures();
    session.reload({ tidy: true });
    for (const configured of hooks.configured) configured();
    alarms.review();
  };
  return core;
}
