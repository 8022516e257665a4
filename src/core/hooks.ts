import type { Redirect } from './access/destinations.js';
import type { LoginPageHook, NavigationHook } from './access/guard.js';
import type { PageHook } from './access/page-watch.js';
import type { HookLists } from './base/hooks.js';
import type { HttpHooks } from './http/request.js';
import type { AlarmHook } from './session/alarm-clock.js';
import type { KeeperHook } from './session/keeper.js';
import type { ReadyHook } from './session/readiness.js';
import type { LimitHook } from './session/session.js';
import type { StartHook } from './session/startup.js';
import type { ProfileHook } from './session/user.js';
import type { SignInHook } from './sign-in/sign-in.js';

export type Flow = 'popup' | 'redirect';

export interface AuthenticateOptions {
  flow?: Flow;
  /** Replaces the provider's scope. */
  scope?: string | string[];
  /** More parameters for the provider's page. */
  params?: Record<string, string>;
  /** False keeps the session to this tab. */
  remember?: boolean;
  signal?: AbortSignal;
}

/** One call of `authenticate`. */
export interface SignInRequest extends AuthenticateOptions {
  name: string;
  redirect?: Redirect;
  userData?: object;
  /** It only strengthens the present session, and so ends with that. */
  isStepUp?: boolean;
}

/** The methods of the service that only a feature can carry out. */
export interface ServiceCalls {
  authenticate(request: SignInRequest): Promise<unknown>;
  handleAuthentication(): Promise<unknown>;
  updateToken(): Promise<void>;
  visitLoginPage(): Promise<void>;
}

/** All the ways in which a feature takes part. Each is declared beside the code that calls it. */
export interface Hooks
  extends
    KeeperHook,
    LimitHook,
    ReadyHook,
    AlarmHook,
    HttpHooks,
    SignInHook,
    StartHook,
    ProfileHook,
    LoginPageHook,
    NavigationHook,
    PageHook {
  /** Runs after each `configure`. */
  configured?(): void;
  calls?: Partial<ServiceCalls>;
}

/** Sorts the features' hooks by name, so that a call which runs all the time asks only those that take part in it. */
export function listHooks(features: Hooks[]): HookLists<Hooks> {
  const all = <Name extends keyof Hooks>(name: Name): NonNullable<Hooks[Name]>[] =>
    features.flatMap((hooks) => hooks[name] ?? []);
  return {
    keeper: all('keeper'),
    limit: all('limit'),
    ready: all('ready'),
    alarm: all('alarm'),
    profileLoader: all('profileLoader'),
    loginPage: all('loginPage'),
    navigation: all('navigation'),
    keepsPage: all('keepsPage'),
    holder: all('holder'),
    answer: all('answer'),
    tokenFor: all('tokenFor'),
    request: all('request'),
    reply: all('reply'),
    signInBegins: all('signInBegins'),
    signInReply: all('signInReply'),
    start: all('start'),
    configured: all('configured'),
    calls: all('calls'),
  };
}
