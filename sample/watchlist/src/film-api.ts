import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { type Film, FILMS } from './films';
import { SiteConfig } from './site-config';

export interface ChartEntry {
  film: Film;
  lists: number;
}

const WAIT_MS = 15_000;

const filmsWith = (id: string): Film[] => FILMS.filter((film) => film.id === id);

/** The two APIs. The plugin picks each request's token by its address, and adds the DPoP proof. */
export class FilmApi {
  private readonly auth = resolve(IAuthService);
  private readonly site = resolve(SiteConfig);

  list(): Promise<Film[]> {
    return this.askList('');
  }

  add(ids: string[]): Promise<Film[]> {
    const headers = { 'Content-Type': 'application/json' };
    return this.askList('', { method: 'POST', headers, body: JSON.stringify({ films: ids }) });
  }

  remove(id: string): Promise<Film[]> {
    return this.askList(`/${encodeURIComponent(id)}`, { method: 'DELETE' });
  }

  async chart(): Promise<ChartEntry[]> {
    const { chart } = await this.ask<{ chart: { film: string; lists: number }[] }>(this.site.chartApi.url);
    return chart.flatMap(({ film: id, lists }) => filmsWith(id).map((film) => ({ film, lists })));
  }

  private async askList(path: string, init?: RequestInit): Promise<Film[]> {
    return (await this.ask<{ films: string[] }>(this.site.listApi.url + path, init)).films.flatMap(filmsWith);
  }

  private async ask<Body>(url: string, init?: RequestInit): Promise<Body> {
    const response = await this.auth.fetch(url, { ...init, signal: AbortSignal.timeout(WAIT_MS) });
    if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
    return response.json() as Promise<Body>;
  }
}
