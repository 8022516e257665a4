import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { type Film, FILMS } from './films';

/** The signed-in user's films. With no backend, each user's list is kept in this browser. */
export class Watchlist {
  films: Film[] = [];
  /** The last change, in words. */
  news = '';
  problem = '';
  private readonly auth = resolve(IAuthService);

  constructor() {
    this.auth.on('auth:change', () => this.load());
    addEventListener('storage', () => this.load());
    this.load();
  }

  add(film: Film): void {
    if (!this.films.includes(film)) this.save([...this.films, film], `${film.title} is on your watchlist.`);
  }

  remove(film: Film): void {
    this.save(
      this.films.filter((each) => each !== film),
      `${film.title} is off your watchlist.`,
    );
  }

  private key(): string {
    return `watchlist:${String(this.auth.claims?.sub)}`;
  }

  private load(): void {
    try {
      const ids = this.auth.authenticated ? (JSON.parse(localStorage.getItem(this.key()) ?? '[]') as unknown[]) : [];
      this.films = ids.flatMap((id) => FILMS.filter((film) => film.id === id));
    } catch {
      // Blocked storage, or something else under the key.
      this.films = [];
    }
  }

  private save(films: Film[], news: string): void {
    this.films = films;
    this.news = news;
    try {
      localStorage.setItem(this.key(), JSON.stringify(films.map(({ id }) => id)));
      this.problem = '';
    } catch {
      this.problem = 'This browser would not store your watchlist, so it lasts only until you leave.';
    }
  }
}
