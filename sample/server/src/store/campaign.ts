import { fieldError } from '../http/errors.js';
import type { Database } from './database.js';

export interface Candidate {
  id: number;
  name: string;
  slogan: string;
}

export interface Donation {
  id: number;
  candidate: string;
  donor: string;
  cents: number;
  madeAt: string;
}

export interface Report {
  totalCents: number;
  count: number;
  standings: { id: number; name: string; cents: number; count: number }[];
  latest: Donation[];
}

const DONATIONS = `
  SELECT donations.id, candidates.name AS candidate, users.display_name AS donor, cents, made_at AS madeAt
  FROM donations JOIN candidates ON candidates.id = candidate_id JOIN users ON users.id = user_id`;

export class Campaign {
  constructor(private readonly db: Database) {}

  candidates(): Candidate[] {
    return this.db.all('SELECT id, name, slogan FROM candidates ORDER BY id');
  }

  addCandidate(name: string, slogan: string): Candidate {
    if (this.db.get('SELECT 1 FROM candidates WHERE name = ?', name))
      throw fieldError(409, 'name', 'A candidate with this name is running already.');
    return { id: this.db.run('INSERT INTO candidates (name, slogan) VALUES (?, ?)', name, slogan), name, slogan };
  }

  donate(userId: number, candidateId: number, cents: number): Donation {
    if (!this.db.get('SELECT 1 FROM candidates WHERE id = ?', candidateId))
      throw fieldError(400, 'candidateId', 'There is no such candidate.');
    const id = this.db.run(
      'INSERT INTO donations (candidate_id, user_id, cents, made_at) VALUES (?, ?, ?, ?)',
      candidateId,
      userId,
      cents,
      new Date().toISOString(),
    );
    return this.db.get(`${DONATIONS} WHERE donations.id = ?`, id) as Donation;
  }

  report(): Report {
    const standings = this.db.all<Report['standings'][number]>(`
      SELECT candidates.id, name, coalesce(sum(donations.cents), 0) AS cents, count(donations.id) AS count
      FROM candidates LEFT JOIN donations ON candidate_id = candidates.id
      GROUP BY candidates.id ORDER BY 3 DESC, name`);
    return {
      totalCents: standings.reduce((sum, { cents }) => sum + cents, 0),
      count: standings.reduce((sum, { count }) => sum + count, 0),
      standings,
      latest: this.db.all(`${DONATIONS} ORDER BY donations.id DESC LIMIT 10`),
    };
  }
}
