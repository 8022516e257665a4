import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { readBrowserList, removeBrowserList } from './browser-list';
import { FilmApi } from './film-api';
import type { Film } from './films';

/** The signed-in user's films, as the server has them. */
export class Watchlist {
  films: Film[] = [];
  isLoaded = false;
  /** The last change, in words. */
  news = '';
  problem = '';
  /** Sends what has failed once more. */
  retry?: () => void;
  private readonly auth = resolve(IAuthService);
  private readonly api = resolve(FilmApi);
  private readonly otherTabs = new BroadcastChannel('watchlist');
  private queue = Promise.resolve();
  /** Aborts when the user changes, so that one user's calls never reach the next one's list. */
  private user = new AbortController();

  constructor() {
    this.auth.on('auth:change', () => this.followUser());
    this.otherTabs.onmessage = () => this.load();
    this.followUser();
  }

  add(film: Film): void {
    this.change(() => this.api.add([film.id]), `${film.title} is on your watchlist.`, `${film.title} was not added.`);
  }

  remove(film: Film): void {
    this.change(
      () => this.api.remove(film.id),
      `${film.title} is off your watchlist.`,
      `${film.title} was not removed.`,
    );
  }

  private followUser(): void {
    this.user.abort();
    this.user = new AbortController();
    this.films = [];
    this.isLoaded = false;
    this.news = this.problem = '';
    this.load();
  }

  private load(): void {
    if (this.auth.authenticated) this.send(() => this.fetchOrCarryOver(), 'Your watchlist could not be loaded.');
  }

  /** A list in this browser moves to the server, and is removed only once it is there. */
  private async fetchOrCarryOver(): Promise<Film[]> {
    const subject = this.auth.user?.sub;
    const kept = readBrowserList(subject);
    if (!kept.length) return this.api.list();
    const films = await this.api.add(kept);
    removeBrowserList(subject);
    return films;
  }

  private change(call: () => Promise<Film[]>, news: string, problem: string): void {
    this.send(call, problem, () => {
      this.news = news;
      this.otherTabs.postMessage('changed');
    });
  }

  /** One call at a time, so that replies come in the order of the clicks. */
  private send(call: () => Promise<Film[]>, problem: string, onDone?: () => void): void {
    const { signal } = this.user;
    this.queue = this.queue.then(async () => {
      const films = signal.aborted ? undefined : await call().catch(() => undefined);
      if (signal.aborted) return;
      this.problem = films ? '' : problem;
      this.retry = () => this.send(call, problem, onDone);
      if (!films) return;
      this.films = films;
      this.isLoaded = true;
      onDone?.();
    });
  }
}
