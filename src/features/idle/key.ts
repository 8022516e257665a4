import type { FeatureKey } from '../../core/base/feature-key.js';
import type { Hooks } from '../../core/hooks.js';
import type { SessionRecord } from '../../core/session/record.js';

export interface IdleOffer extends Hooks {
  stay(): void;
  /** Lets the idle time of a session that is ending run on, for a page that outlives it. It must be called during that change. */
  runOn(record: SessionRecord, until: AbortSignal, onIdle: () => void): void;
}

export const IDLE_LOGOUT = 'idleLogout' as FeatureKey<IdleOffer>;
