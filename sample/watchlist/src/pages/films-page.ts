import { IRouter, IRouterEvents, type Params, type RouteNode } from '@aurelia/router';
import { type IDisposable, resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { Account } from '../account';
import { FilmCard } from '../elements/film-card';
import { type Film, searchFilms } from '../films';
import { Watchlist } from '../watchlist';
import template from './films-page.html?raw';

export class FilmsPage {
  static readonly $au = { type: 'custom-element', name: 'films-page', template, dependencies: [FilmCard] };
  readonly watchlist = resolve(Watchlist);
  private readonly auth = resolve(IAuthService);
  private readonly account = resolve(Account);
  private readonly router = resolve(IRouter);
  private readonly routerEvents = resolve(IRouterEvents);
  private navigations?: IDisposable;
  query = '';
  field?: HTMLInputElement;

  get films(): Film[] {
    return searchFilms(this.query);
  }

  loading(_: Params, { queryParams }: RouteNode): void {
    this.query = queryParams.get('q') ?? '';
  }

  attached(): void {
    // The router does not load a page again for a new query, as after Back or a click on "Films".
    this.navigations = this.routerEvents.subscribe('au:router:navigation-end', ({ finalInstructions }) => {
      if (document.activeElement !== this.field) this.query = finalInstructions.queryParams.get('q') ?? '';
    });
  }

  detaching(): void {
    this.navigations?.dispose();
  }

  /** The search lives in the address, which is what a sign-in comes back to. */
  search(query: string): void {
    this.query = query;
    void this.router.load('', { queryParams: query ? { q: query } : {}, historyStrategy: 'replace' });
  }

  toggle(film: Film): void {
    if (!this.auth.authenticated) this.account.signIn(true, film);
    else if (this.watchlist.films.includes(film)) this.watchlist.remove(film);
    else this.watchlist.add(film);
  }
}
