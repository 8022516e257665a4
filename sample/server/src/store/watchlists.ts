import type { Database } from './database.js';

/** The films that each of the identity provider's users wants to see. */
export class Watchlists {
  constructor(private readonly db: Database) {}

  /** In the order in which they were added. */
  of(subject: string): string[] {
    return this.db
      .all<{ film: string }>('SELECT film FROM listed_films WHERE subject = ? ORDER BY id', subject)
      .map(({ film }) => film);
  }

  add(subject: string, films: string[]): void {
    this.db.transaction(() => {
      for (const film of films)
        this.db.run('INSERT OR IGNORE INTO listed_films (subject, film) VALUES (?, ?)', subject, film);
    });
  }

  remove(subject: string, film: string): void {
    this.db.run('DELETE FROM listed_films WHERE subject = ? AND film = ?', subject, film);
  }

  mostListed(limit: number): { film: string; lists: number }[] {
    return this.db.all(
      'SELECT film, count(*) AS lists FROM listed_films GROUP BY film ORDER BY lists DESC, film LIMIT ?',
      limit,
    );
  }
}
