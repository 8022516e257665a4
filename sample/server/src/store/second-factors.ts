import { Secret, TOTP } from 'otpauth';
import { StartupError } from '../startup-error.js';
import type { DataKey } from './data-key.js';
import type { Database } from './database.js';
import { hashOf } from './secrets.js';

const RECOVERY_CODES = 10;

/** 80 bits, which is too many to find from a hash, in four groups of four. */
const newRecoveryCode = (): string => new Secret({ size: 10 }).base32.toLowerCase().replace(/(.{4})(?=.)/g, '$1-');

const hashOfRecoveryCode = (code: string): string => hashOf(code.toLowerCase().replace(/[\s-]/g, ''));

interface SecretRow {
  userId: number;
  secret: string;
}

const SECRETS = 'SELECT user_id AS userId, secret FROM totp_secrets';

export const hasSealedSecrets = (db: Database): boolean => !!db.get(`${SECRETS} WHERE sealed LIMIT 1`);

/** Checks that this is the database's key, and encrypts the secrets that an older server stored as they were. */
export function sealSecrets(db: Database, key: DataKey): void {
  const sealed = db.get<SecretRow>(`${SECRETS} WHERE sealed LIMIT 1`);
  try {
    if (sealed) key.open(sealed.secret, sealed.userId);
  } catch {
    throw new StartupError(`The second factors in the database were encrypted with another key than ${key.source}.`);
  }
  const plain = db.all<SecretRow>(`${SECRETS} WHERE NOT sealed`);
  if (!plain.length) return;
  db.transaction(() => {
    for (const { userId, secret } of plain)
      db.run('UPDATE totp_secrets SET secret = ?, sealed = 1 WHERE user_id = ?', key.seal(secret, userId), userId);
  });
  db.compact();
}

/** Each user's authenticator app (TOTP, RFC 6238), and the recovery codes that stand in for it. */
export class SecondFactors {
  constructor(
    private readonly db: Database,
    private readonly key: DataKey,
  ) {}

  isOn(userId: number): boolean {
    return !!this.db.get('SELECT 1 FROM totp_secrets WHERE user_id = ? AND confirmed', userId);
  }

  /** A new secret, which guards nothing until `turnOn`: the user may never get it into an app. */
  begin(userId: number): Secret {
    const secret = new Secret({ size: 20 });
    this.db.run(
      'INSERT OR REPLACE INTO totp_secrets (user_id, secret, sealed) VALUES (?, ?, 1)',
      userId,
      this.key.seal(secret.base32, userId),
    );
    return secret;
  }

  /** Returns the first recovery codes. */
  turnOn(userId: number): string[] {
    return this.db.transaction(() => {
      this.db.run('UPDATE totp_secrets SET confirmed = 1 WHERE user_id = ?', userId);
      return this.replaceRecoveryCodes(userId);
    });
  }

  turnOff(userId: number): void {
    this.db.run('DELETE FROM totp_secrets WHERE user_id = ?', userId);
  }

  /** Accepts the code of this half minute or the one on either side, and each only once. */
  spendCode(userId: number, code: string): 'accepted' | 'used' | 'wrong' {
    const row = this.db.get<{ secret: string; lastStep: number }>(
      'SELECT secret, last_step AS lastStep FROM totp_secrets WHERE user_id = ?',
      userId,
    );
    if (!row || !/^\d{6}$/.test(code)) return 'wrong';
    const timestamp = Date.now();
    const secret = Secret.fromBase32(this.key.open(row.secret, userId));
    const drift = TOTP.validate({ token: code, secret, timestamp, window: 1 });
    if (drift === null) return 'wrong';
    const step = TOTP.counter({ timestamp }) + drift;
    if (step <= row.lastStep) return 'used';
    this.db.run('UPDATE totp_secrets SET last_step = ? WHERE user_id = ?', step, userId);
    return 'accepted';
  }

  spendRecoveryCode(userId: number, code: string): boolean {
    return !!this.db.get(
      'DELETE FROM recovery_codes WHERE user_id = ? AND hash = ? RETURNING 1',
      userId,
      hashOfRecoveryCode(code),
    );
  }

  recoveryCodesLeft(userId: number): number {
    return this.db.all('SELECT 1 FROM recovery_codes WHERE user_id = ?', userId).length;
  }

  replaceRecoveryCodes(userId: number): string[] {
    const codes = Array.from({ length: RECOVERY_CODES }, newRecoveryCode);
    this.db.transaction(() => {
      this.db.run('DELETE FROM recovery_codes WHERE user_id = ?', userId);
      for (const code of codes)
        this.db.run('INSERT INTO recovery_codes VALUES (?, ?)', userId, hashOfRecoveryCode(code));
    });
    return codes;
  }
}
