import { resolve } from 'aurelia';
import { type ChartEntry, FilmApi } from '../film-api';
import type { Film } from '../films';
import template from './film-chart.html?raw';

/** The films on the most watchlists, from the second API. It loads anew when the user's own `films` change. */
export class FilmChart {
  static readonly $au = { type: 'custom-element', name: 'film-chart', template, bindables: ['films'] };
  films: Film[] = [];
  entries: ChartEntry[] = [];
  hasFailed = false;
  private readonly api = resolve(FilmApi);
  private latest?: Promise<ChartEntry[]>;

  bound(): void {
    void this.filmsChanged();
  }

  async filmsChanged(): Promise<void> {
    const call = (this.latest = this.api.chart());
    const entries = await call.catch(() => undefined);
    if (call !== this.latest) return;
    this.entries = entries ?? [];
    this.hasFailed = !entries;
  }
}
