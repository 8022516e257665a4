import type { HookLists } from '../base/hooks.js';
import type { KernelOptions } from '../config/options.js';
import { hasExpired } from './lifetime.js';
import type { SessionRecord } from './record.js';
import type { Credentials, Reply } from './tokens.js';

/** Who shares a credential. Messages between tabs, idle time, keys and logouts all follow this. */
export type Scope = 'tab' | 'browser';

/** How one kind of session is begun, kept alive and ended. Code outside a keeper never asks which kind it has. */
export interface Keeper {
  scope: Scope;
  /** Where the record is kept. One that holds no token is kept in memory, whatever the option says. */
  storage: KernelOptions['storage'];
  /** The work that must end before a sign-in's request may go out, if there is any. */
  beforeSignIn?(options: { actsOnAccount: boolean }): Promise<void> | undefined;
  /** The session that a backend's successful reply to a sign-in stands for. */
  read(reply: Reply, signal?: AbortSignal): Promise<Credentials>;
  /** The same for a reply that need not sign in, such as a reset's. Undefined if it has not. */
  readIfOffered(reply: Reply, signal?: AbortSignal): Promise<Credentials | undefined>;
  /** What `getMe` resolves with. */
  getUser(): Promise<unknown>;
  /** Ends the session at its issuer. With `stay`, it must not leave the page for that. */
  signOut(options: { stay: boolean }): Promise<void>;
  /** How new credentials are got, if they can be: for the session, or with no session, to restore one after a reload. */
  renewal?: Renewal;
  /** Whether a 401 that nothing has mended ends the session. */
  endsAt401(): boolean;
  /** Asks the server again who is signed in, where the page has no other way to know. `change` is what the user has just changed. */
  recheck?(change?: object): Promise<unknown>;
  /** `signOut` may send the user to a logout page. */
  mayLeave?: boolean;
}

export interface Renewal {
  /** Names who is asked, in messages. */
  source: string;
  /** What to look into if no answer comes. */
  timeoutAdvice?: string;
  /** The access token is itself what renews, so the session ends with it. */
  needsLiveToken?: boolean;
  /** It goes by a cookie, which may be another user's by now. */
  byCookie?: boolean;
  /** What a restored session has of the one before the reload. */
  restores?: Pick<SessionRecord, 'provider' | 'tabOnly'>;
  /** It has no time limit of its own, since its caller waits longer for a late reply. */
  request(signal: AbortSignal): Promise<Credentials>;
}

export interface KeeperHook {
  /** The keeper of a session, or of there being none. `base` is the one that it would have without this feature. */
  keeper?(record: SessionRecord | null, base: Keeper): Keeper;
}

export type KeeperOf = (record: SessionRecord | null) => Keeper;

/** The one place where a session's keeper is chosen. The feature that is asked first has the last word. */
export function chooseKeeper(record: SessionRecord | null, hooks: HookLists<KeeperHook>, plain: Keeper): Keeper {
  return hooks.keeper.reduceRight((base, keeper) => keeper(record, base), plain);
}

/** Tokens reach as far as the storage that they lie in. */
export function scopeOfTokens({ storage }: KernelOptions, record: SessionRecord | null): Scope {
  return record?.tabOnly || storage === 'sessionStorage' ? 'tab' : 'browser';
}

/** A session outlives its access token for as long as something else can renew it. */
export function isOver(record: SessionRecord, keeperOf: KeeperOf): boolean {
  if (!hasExpired(record)) return false;
  const { renewal } = keeperOf(record);
  return !renewal || Boolean(renewal.needsLiveToken);
}
