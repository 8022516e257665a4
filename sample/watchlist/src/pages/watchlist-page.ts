import { resolve } from 'aurelia';
import { FilmCard } from '../elements/film-card';
import { FilmChart } from '../elements/film-chart';
import type { Film } from '../films';
import { Watchlist } from '../watchlist';
import template from './watchlist-page.html?raw';

export class WatchlistPage {
  static readonly $au = {
    type: 'custom-element',
    name: 'watchlist-page',
    template,
    dependencies: [FilmCard, FilmChart],
  };
  readonly watchlist = resolve(Watchlist);
  heading?: HTMLElement;

  remove(film: Film): void {
    this.watchlist.remove(film);
    // The button that had the focus is about to go.
    this.heading?.focus();
  }
}
