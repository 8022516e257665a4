import { createHmac, randomBytes, randomInt } from 'node:crypto';
import type { Database } from './database.js';
import { hashOf, randomToken } from './secrets.js';

/** What a token is good for, and for how many minutes. A challenge stands for a first factor that has passed. */
export const MINUTES = { challenge: 10, login: 10, reset: 30, verify: 60, move: 60 } as const;
export type Purpose = keyof typeof MINUTES;

/** The tokens in mail links and challenges, and the codes in login mails. Only their hashes are stored. */
export class OneTimeTokens {
  // A plain hash of six digits is undone in a second, so codes are hashed with a key that is never stored.
  private readonly codeKey = randomBytes(32);

  constructor(private readonly db: Database) {}

  /** A token to `move` an account holds the address that it was mailed to. */
  issue(purpose: Purpose, userId: number, newEmail?: string): string {
    const token = randomToken();
    this.db.transaction(() => {
      this.db.run('DELETE FROM one_time_tokens WHERE expires_at <= ?', Date.now());
      // Only the newest mail of a kind works, but a user may be logging in on two devices.
      if (purpose !== 'challenge') this.revoke(purpose, userId);
      this.db.run(
        'INSERT INTO one_time_tokens (hash, purpose, user_id, expires_at, new_email) VALUES (?, ?, ?, ?, ?)',
        hashOf(token),
        purpose,
        userId,
        Date.now() + MINUTES[purpose] * 60_000,
        newEmail ?? null,
      );
    });
    return token;
  }

  /** Six digits to type in place of opening the token's link. Spending either spends both. */
  addCode(token: string): string {
    const code = String(randomInt(1_000_000)).padStart(6, '0');
    this.db.run('UPDATE one_time_tokens SET code_hash = ? WHERE hash = ?', this.hashOfCode(code), hashOf(token));
    return code;
  }

  /** Whose token this is, if it still works. */
  ownerOf(purpose: Purpose, token: string): number | undefined {
    return this.db.get<{ userId: number }>(
      'SELECT user_id AS userId FROM one_time_tokens WHERE hash = ? AND purpose = ? AND expires_at > ?',
      hashOf(token),
      purpose,
      Date.now(),
    )?.userId;
  }

  /** As `ownerOf`, and the token works no more. */
  spend(purpose: Purpose, token: string): number | undefined {
    const userId = this.ownerOf(purpose, token);
    if (userId) this.db.run('DELETE FROM one_time_tokens WHERE hash = ?', hashOf(token));
    return userId;
  }

  spendMove(token: string): { userId: number; email: string } | undefined {
    return this.db.get(
      `DELETE FROM one_time_tokens WHERE hash = ? AND purpose = 'move' AND expires_at > ?
       RETURNING user_id AS userId, new_email AS email`,
      hashOf(token),
      Date.now(),
    );
  }

  spendCode(email: string, code: string): number | undefined {
    return this.db.get<{ userId: number }>(
      `DELETE FROM one_time_tokens
       WHERE user_id = (SELECT id FROM users WHERE email = ?) AND code_hash = ? AND expires_at > ?
       RETURNING user_id AS userId`,
      email,
      this.hashOfCode(code),
      Date.now(),
    )?.userId;
  }

  revokeAll(userId: number): void {
    this.db.run('DELETE FROM one_time_tokens WHERE user_id = ?', userId);
  }

  private revoke(purpose: Purpose, userId: number): void {
    this.db.run('DELETE FROM one_time_tokens WHERE purpose = ? AND user_id = ?', purpose, userId);
  }

  private hashOfCode(code: string): string {
    return createHmac('sha256', this.codeKey).update(code).digest('base64url');
  }
}
