import type { HookLists } from '../base/hooks.js';
import { hasExpired } from './lifetime.js';
import type { SessionRecord } from './record.js';
import type { Credentials, Reply } from './tokens.js';

/** How one kind of session is begun, kept alive and ended. Code outside a keeper never asks which kind it has. */
export interface Keeper {
  /** The session that a backend's successful reply to a sign-in stands for. */
  read(reply: Reply, signal?: AbortSignal): Promise<Credentials>;
  /** What `getMe` resolves with. */
  getUser(): Promise<unknown>;
  /** Ends the session at its issuer. With `stay`, it must not leave the page for that. */
  signOut(options: { stay: boolean }): Promise<void>;
  /** How new credentials are got, if they can be: for the session, or with no session, to restore one after a reload. */
  renewal?: Renewal;
  /** The page holds no token. So nothing is stored, the claims are the profile, and a 401 ends the session. */
  tokenless?: boolean;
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
  /** The name of the `Provider` object that a restored session is from. */
  provider?: string;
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

/** A session outlives its access token for as long as something else can renew it. */
export function isOver(record: SessionRecord, keeperOf: KeeperOf): boolean {
  if (!hasExpired(record)) return false;
  const { renewal } = keeperOf(record);
  return !renewal || Boolean(renewal.needsLiveToken);
}
