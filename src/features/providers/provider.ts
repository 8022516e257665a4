import type { Core } from '../../core/core.js';
import type { Flow, Hooks } from '../../core/hooks.js';
import type { Tokens } from '../../core/session/tokens.js';

/** Features for `window.open`, such as `width` and `height`. */
export type PopupOptions = Record<string, string | number | boolean>;

/** The parameters that the provider sent back, from the query and the fragment. */
export type Answer = Record<string, string>;

export interface BeginRequest {
  /** A random value that the provider must send back. */
  state: string;
  redirectUri: string;
  /** From the call of `authenticate`. */
  scope?: string | string[];
  params: Record<string, string>;
  signal: AbortSignal;
  /** @internal False if the backend is not to know the signed-in user. */
  links?: boolean;
}

export interface Begun {
  /** The provider's page. */
  url: string;
  /** What the answer must carry, if that is not the request's `state`. */
  state?: string;
  /** Whatever `finish` needs. It is kept as JSON across a redirect. */
  memo?: Record<string, string | undefined>;
}

export interface FinishRequest {
  /** Its `state` has been checked, and it holds no `error`. */
  answer: Answer;
  memo: Record<string, string | undefined>;
  redirectUri: string;
  userData?: object;
  signal: AbortSignal;
  /** @internal Whether the backend is to link the account to the signed-in user's. */
  links?: boolean;
}

export interface Finished {
  tokens: Tokens;
  /** What `authenticate` resolves with and `auth:authenticate` carries. */
  body?: unknown;
}

/** A way to sign in at another site. It only produces tokens: the plugin carries it by popup or redirect, and owns the session. */
export interface Provider {
  /** Default: `popup`. */
  flow?: Flow;
  /** Default: the address that the app is served from. */
  redirectUri?: string;
  popupOptions?: PopupOptions;
  /** How a session in memory comes back after a reload: by `begin` with `prompt=none`, or by `renew` with no tokens. */
  restoreWith?: 'redirect' | 'renew';
  begin(request: BeginRequest): Promise<Begun>;
  finish(request: FinishRequest): Promise<Finished>;
  /**
   * Called for a session with a refresh token, or for any if `restoreWith` is `renew`.
   * `asked` holds the `scope` and the lasting `params` that the call of `authenticate` named.
   */
  renew?(tokens: Tokens | null, signal: AbortSignal, asked?: Record<string, string>): Promise<Tokens>;
  /**
   * Ends the session at the provider. May resolve with a page that the user must visit for that.
   * `afterVisit` is given if they will. It resolves when the provider has answered the visit, or that has come to nothing.
   */
  signOut?(tokens: Tokens, signal: AbortSignal, afterVisit?: Promise<void>): Promise<string | undefined>;
  /** What `getMe` resolves with. */
  getUser?(tokens: Tokens, signal: AbortSignal): Promise<unknown>;
  /** @internal Lets one of this package's providers take part as a feature does, under its name in `providers`. */
  install?(core: Core, name: string): Hooks;
  /** @internal Whether a signed-out visitor is to be sent there now, with `prompt=none`. A yes counts as that try. */
  takeSignOnTurn?(): boolean;
}

export interface ProviderOptions {
  /** An entry that is no `Provider` is a config, which the feature `oauth` makes one of. */
  providers: Record<string, Provider | object>;
}

export function isProvider(entry: object): entry is Provider {
  return typeof (entry as Provider).begin === 'function';
}

/** The entry of `providers` with this name, if it is a `Provider` and not a config. */
export function providerObject({ providers }: ProviderOptions, name: string | null | undefined): Provider | undefined {
  const entry = name ? providers[name] : undefined;
  return entry && isProvider(entry) ? entry : undefined;
}
