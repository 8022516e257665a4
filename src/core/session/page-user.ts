// Whose page this is: the user of the present session, or of the last one.
import type { Claims } from '../base/jwt.js';
import type { Context } from '../config/context.js';
import type { Began } from './change.js';
import { compareUsers, type Identity, identityOf, profileIds } from './identity.js';
import { isFound, type SessionRecord } from './record.js';

export interface PageUser {
  identity(): Identity | undefined;
  /** Takes note of a new record. Tells whether the session goes on with it, and otherwise who its user is. */
  follow(previous: SessionRecord | null, record: SessionRecord, cause: Began['cause']): 'continues' | Began['user'];
  /** Whether a profile is another user's than the last one. */
  isAnother(profile: Claims, how: { isProved: boolean }): boolean;
  learn(profile: Claims): void;
}

export function createPageUser(context: Context): PageUser {
  /** What the record tells, and what a profile has added. */
  let told: Identity | undefined;
  let learnt: Identity['ids'] = {};
  /** Only the app has said that the token is still this user's, and the next profile may say otherwise. */
  let isOnTrust = false;

  const identity = (): Identity | undefined => told && { ...told, ids: { ...told.ids, ...learnt } };

  return {
    identity,
    isAnother: (profile, { isProved }) =>
      compareUsers({ ids: learnt }, { ids: profileIds(context, profile) }, { isProved: isProved && !isOnTrust }) ===
      'different',
    learn(profile) {
      isOnTrust = false;
      learnt = profileIds(context, profile);
    },
    follow(previous, record, cause) {
      const earlier = identity();
      told = identityOf(context, record);
      if (previous?.id === record.id) return 'continues';
      const byIds = earlier && compareUsers(earlier, told);
      // An app that rolls an opaque token by itself vouches for its user.
      isOnTrust = byIds === 'unknown' && Boolean(previous) && isFound(record);
      const likeness = isOnTrust ? 'same' : byIds;
      // A tab that restores the session from a cookie gives it a new id, but for the others it goes on.
      const looksAlike = likeness === 'unknown' && JSON.stringify(previous?.claims) === JSON.stringify(record.claims);
      if (previous && cause === 'restore' && (likeness === 'same' || looksAlike)) return 'continues';
      if (likeness === 'same') return 'same';
      learnt = {};
      return earlier ? 'other' : 'first';
    },
  };
}
