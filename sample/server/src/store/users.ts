import { HttpError } from '../http/errors.js';
import type { Database } from './database.js';

export interface User {
  id: number;
  displayName: string;
  /** Only an account with a password has one. */
  email: string | null;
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
    const row = this.db.get<Omit<User, 'roles'> & { roles: string }>(
      'SELECT id, display_name AS displayName, email, roles FROM users WHERE id = ?',
      id,
    );
    if (!row) throw new Error(`There is no user ${id}.`);
    return { ...row, roles: JSON.parse(row.roles) as string[] };
  }

  findPassword(email: string): { id: number; hash: string } | undefined {
    return this.db.get('SELECT id, password_hash AS hash FROM users WHERE email = ?', email);
  }

  findByIdentity(provider: string, subject: string): User | undefined {
    const row = this.db.get<{ id: number }>(
      'SELECT user_id AS id FROM identities WHERE provider = ? AND subject = ?',
      provider,
      subject,
    );
    return row && this.get(row.id);
  }

  create(displayName: string, email: string, passwordHash: string, roles: string[] = []): User {
    if (this.findPassword(email)) {
      const message = 'An account with this email exists already.';
      throw new HttpError(409, message, { email: message });
    }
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

  /** Never matches by email: signup does not verify it, so anyone could have claimed that address first. */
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
