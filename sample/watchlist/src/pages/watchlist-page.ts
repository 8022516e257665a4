import { resolve } from 'aurelia';
import { FilmCard } from '../elements/film-card';
import type { Film } from '../films';
import { Watchlist } from '../watchlist';
import template from './watchlist-page.html?raw';

export class WatchlistPage {
  static readonly $au = { type: 'custom-element', name: 'watchlist-page', template, dependencies: [FilmCard] };
  readonly watchlist = resolve(Watchlist);
  heading?: HTMLElement;

  remove(film: Film): void {
    this.watchlist.remove(film);
    // The button that had the focus is gone.
    this.heading?.focus();
  }
}
