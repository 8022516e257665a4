import { fieldError, HttpError } from '../http/errors.js';
import type { Database } from './database.js';

export interface User {
  id: number;
  displayName: string;
  /** An account that began at a provider has none. */
  email: string | null;
  emailVerified: boolean;
  roles: string[];
}

/** An account at a provider. The subject identifies it; the label is how its owner knows it. */
export interface Identity {
  subject: string;
  name: string;
  label: string;
}

export interface Link {
  provider: string;
  label: string;
}

export const MAX_NAME_LENGTH = 60;

export class Users {
  constructor(private readonly db: Database) {}

  get(id: number): User {
    const row = this.db.get<Omit<User, 'emailVerified' | 'roles'> & { emailVerified: number; roles: string }>(
      'SELECT id, display_name AS displayName, email, email_verified AS emailVerified, roles FROM users WHERE id = ?',
      id,
    );
    if (!row) throw new Error(`There is no user ${id}.`);
    return { ...row, emailVerified: row.emailVerified === 1, roles: JSON.parse(row.roles) as string[] };
  }

  findPassword(email: string): { id: number; hash: string | null } | undefined {
    return this.db.get('SELECT id, password_hash AS hash FROM users WHERE email = ?', email);
  }

  findByEmail(email: string): User | undefined {
    const row = this.db.get<{ id: number }>('SELECT id FROM users WHERE email = ?', email);
    return row && this.get(row.id);
  }

  findByIdentity(provider: string, subject: string): User | undefined {
    const row = this.db.get<{ id: number }>(
      'SELECT user_id AS id FROM identities WHERE provider = ? AND subject = ?',
      provider,
      subject,
    );
    return row && this.get(row.id);
  }

  refuseIfTaken(email: string): void {
    if (this.findByEmail(email)) throw fieldError(409, 'email', 'An account with this email exists already.');
  }

  create(displayName: string, email: string, passwordHash: string, roles: string[] = []): User {
    this.refuseIfTaken(email);
    return this.get(
      this.db.run(
        'INSERT INTO users (display_name, email, password_hash, roles) VALUES (?, ?, ?, ?)',
        displayName,
        email,
        passwordHash,
        JSON.stringify(roles),
      ),
    );
  }

  /** Never matches by email: anyone could have signed up with that address, here or at the provider. */
  findOrCreate(provider: string, identity: Identity): User {
    return (
      this.findByIdentity(provider, identity.subject) ??
      this.db.transaction(() => {
        const id = this.db.run('INSERT INTO users (display_name) VALUES (?)', identity.name.slice(0, MAX_NAME_LENGTH));
        return this.link(id, provider, identity);
      })
    );
  }

  rename(id: number, displayName: string): User {
    this.db.run('UPDATE users SET display_name = ? WHERE id = ?', displayName, id);
    return this.get(id);
  }

  passwordHash(id: number): string | null | undefined {
    return this.db.get<{ hash: string | null }>('SELECT password_hash AS hash FROM users WHERE id = ?', id)?.hash;
  }

  /** For an address whose owner has opened a link. */
  setEmail(id: number, email: string): void {
    this.refuseIfTaken(email);
    this.db.run('UPDATE users SET email = ?, email_verified = 1 WHERE id = ?', email, id);
  }

  /** An empty row stays, so that the donations still count and nobody else is given the id. */
  erase(id: number): void {
    this.db.transaction(() => {
      for (const table of ['sessions', 'identities', 'one_time_tokens', 'totp_secrets', 'passkeys'])
        this.db.run(`DELETE FROM ${table} WHERE user_id = ?`, id);
      this.db.run(
        `UPDATE users SET display_name = 'A former donor', email = NULL, email_verified = 0, password_hash = NULL,
         passkey_handle = NULL, roles = '[]' WHERE id = ?`,
        id,
      );
    });
  }

  setPassword(id: number, hash: string): void {
    this.db.run('UPDATE users SET password_hash = ? WHERE id = ?', hash, id);
  }

  markEmailVerified(id: number): void {
    this.db.run('UPDATE users SET email_verified = 1 WHERE id = ?', id);
  }

  removePasswordAndLinks(id: number): void {
    this.db.run('UPDATE users SET password_hash = NULL WHERE id = ?', id);
    this.db.run('DELETE FROM identities WHERE user_id = ?', id);
  }

  links(id: number): Link[] {
    return this.db.all('SELECT provider, label FROM identities WHERE user_id = ? ORDER BY provider', id);
  }

  link(id: number, provider: string, { subject, label }: Identity): User {
    const owner = this.findByIdentity(provider, subject);
    if (owner?.id === id) return owner;
    if (owner) throw new HttpError(409, `${label} belongs to another user here, so it cannot be linked to you.`);
    if (this.links(id).some((link) => link.provider === provider)) {
      throw new HttpError(409, 'You have linked another account of this provider. Unlink that one first.');
    }
    this.db.run('INSERT INTO identities VALUES (?, ?, ?, ?)', provider, subject, label, id);
    return this.get(id);
  }

  unlink(id: number, provider: string): void {
    const links = this.links(id);
    if (!links.some((link) => link.provider === provider))
      throw new HttpError(404, 'That provider is not linked to your account.');
    if (links.length === 1 && !this.get(id).email)
      throw new HttpError(409, 'This is your only way to sign in. Link another one first.');
    this.db.run('DELETE FROM identities WHERE user_id = ? AND provider = ?', id, provider);
  }
}
