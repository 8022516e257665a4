import { randomBytes } from 'node:crypto';
import type { WebAuthnCredential } from '@simplewebauthn/server';
import { HttpError } from '../http/errors.js';
import type { Database } from './database.js';

/** What the profile page shows of a passkey. */
export interface Passkey {
  id: string;
  name: string;
  createdAt: string;
  lastUsedAt: string | null;
}

export interface StoredCredential extends WebAuthnCredential {
  userId: number;
}

type CredentialRow = Omit<StoredCredential, 'transports'> & { transports: string };

const CREDENTIALS = 'SELECT id, user_id AS userId, public_key AS publicKey, counter, transports FROM passkeys';

const toCredential = (row: CredentialRow): StoredCredential => ({
  ...row,
  transports: JSON.parse(row.transports) as StoredCredential['transports'],
});

export class Passkeys {
  constructor(private readonly db: Database) {}

  /** The id under which authenticators file the user: random, so that it says nothing, and always the same. */
  userHandle(userId: number): Uint8Array<ArrayBuffer> {
    const { handle } = this.db.get(
      'UPDATE users SET passkey_handle = coalesce(passkey_handle, ?) WHERE id = ? RETURNING passkey_handle AS handle',
      randomBytes(32),
      userId,
    ) as { handle: Uint8Array<ArrayBuffer> };
    return handle;
  }

  list(userId: number): Passkey[] {
    return this.db.all(
      'SELECT id, name, created_at AS createdAt, last_used_at AS lastUsedAt FROM passkeys WHERE user_id = ? ORDER BY rowid',
      userId,
    );
  }

  credentialsOf(userId: number): StoredCredential[] {
    return this.db.all<CredentialRow>(`${CREDENTIALS} WHERE user_id = ?`, userId).map(toCredential);
  }

  find(id: string): StoredCredential | undefined {
    const row = this.db.get<CredentialRow>(`${CREDENTIALS} WHERE id = ?`, id);
    return row && toCredential(row);
  }

  add(userId: number, name: string, { id, publicKey, counter, transports = [] }: WebAuthnCredential): void {
    if (this.find(id)) throw new HttpError(409, 'This passkey has been added already.');
    this.db.run(
      'INSERT INTO passkeys (id, user_id, name, public_key, counter, transports, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)',
      id,
      userId,
      name,
      publicKey,
      counter,
      JSON.stringify(transports),
      new Date().toISOString(),
    );
  }

  recordUse(id: string, counter: number): void {
    this.db.run(
      'UPDATE passkeys SET counter = ?, last_used_at = ? WHERE id = ?',
      counter,
      new Date().toISOString(),
      id,
    );
  }

  remove(userId: number, id: string): void {
    const removed = this.db.get('DELETE FROM passkeys WHERE id = ? AND user_id = ? RETURNING 1', id, userId);
    if (!removed) throw new HttpError(404, 'You have no such passkey.');
  }
}
