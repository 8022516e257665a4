import { randomUUID } from 'node:crypto';
import type { Database } from './database.js';
import { hashOf, randomToken } from './secrets.js';

export interface Session {
  id: string;
  userId: number;
  refreshToken: string;
}

/** What the profile page shows of a session. One that an older server began has no browser, nor a time until it renews. */
export interface ListedSession {
  id: string;
  current: boolean;
  userAgent: string | null;
  lastActiveAt: string | null;
}

const LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;

/** One session for each sign-in, carried on by a chain of refresh tokens that each work once. */
export class Sessions {
  constructor(private readonly db: Database) {}

  start(userId: number, userAgent: string | undefined): Session {
    return this.db.transaction(() => {
      const id = randomUUID();
      const now = Date.now();
      this.db.run('DELETE FROM sessions WHERE expires_at <= ?', now);
      this.db.run(
        'INSERT INTO sessions (id, user_id, expires_at, user_agent, last_active_at, confirmed_at) VALUES (?, ?, ?, ?, ?, ?)',
        id,
        userId,
        now + LIFETIME_MS,
        userAgent?.slice(0, 400) ?? null,
        now,
        now,
      );
      return { id, userId, refreshToken: this.addRefreshToken(id) };
    });
  }

  /** A token that comes a second time was copied. Nobody can tell the owner from the thief, so both lose the session. */
  rotate(refreshToken: string): Session | 'unknown' | 'reused' {
    return this.db.transaction(() => {
      const hash = hashOf(refreshToken);
      const found = this.db.get<{ id: string; userId: number; spent: number }>(
        'SELECT id, user_id AS userId, spent FROM refresh_tokens JOIN sessions ON id = session_id WHERE hash = ? AND expires_at > ?',
        hash,
        Date.now(),
      );
      if (!found) return 'unknown';
      if (found.spent) {
        this.end(found.id);
        return 'reused';
      }
      this.db.run('UPDATE refresh_tokens SET spent = 1 WHERE hash = ?', hash);
      this.db.run('UPDATE sessions SET last_active_at = ? WHERE id = ?', Date.now(), found.id);
      return { id: found.id, userId: found.userId, refreshToken: this.addRefreshToken(found.id) };
    });
  }

  userIdOf(id: string): number | undefined {
    return this.db.get<{ userId: number }>(
      'SELECT user_id AS userId FROM sessions WHERE id = ? AND expires_at > ?',
      id,
      Date.now(),
    )?.userId;
  }

  /** The latest in use come first. */
  list(userId: number, currentId: string | undefined): ListedSession[] {
    return this.db
      .all<{ id: string; userAgent: string | null; time: number | null }>(
        'SELECT id, user_agent AS userAgent, last_active_at AS time FROM sessions WHERE user_id = ? AND expires_at > ? ORDER BY time DESC',
        userId,
        Date.now(),
      )
      .map(({ id, userAgent, time }) => ({
        id,
        current: id === currentId,
        userAgent,
        lastActiveAt: time ? new Date(time).toISOString() : null,
      }));
  }

  /** Notes that the session's holder has just shown the password. A login counts too. */
  confirm(id: string): void {
    this.db.run('UPDATE sessions SET confirmed_at = ? WHERE id = ?', Date.now(), id);
  }

  isConfirmedSince(id: string, time: number): boolean {
    return !!this.db.get('SELECT 1 FROM sessions WHERE id = ? AND confirmed_at > ?', id, time);
  }

  end(id: string): void {
    this.db.run('DELETE FROM sessions WHERE id = ?', id);
  }

  endAll(userId: number, { except }: { except?: string } = {}): void {
    this.db.run('DELETE FROM sessions WHERE user_id = ? AND id IS NOT ?', userId, except ?? null);
  }

  endByRefreshToken(refreshToken: string): void {
    this.db.run(
      'DELETE FROM sessions WHERE id = (SELECT session_id FROM refresh_tokens WHERE hash = ?)',
      hashOf(refreshToken),
    );
  }

  private addRefreshToken(sessionId: string): string {
    const token = randomToken();
    this.db.run('INSERT INTO refresh_tokens (hash, session_id) VALUES (?, ?)', hashOf(token), sessionId);
    return token;
  }
}
