// Release 0.1.0 of this sample kept each user's list in the browser.
import { FILMS } from './films';

const keyOf = (subject: unknown): string => `watchlist:${String(subject)}`;

/** The ids of the films that are still kept there for a user. */
export function readBrowserList(subject: unknown): string[] {
  try {
    const ids = JSON.parse(localStorage.getItem(keyOf(subject)) ?? '[]') as string[];
    return ids.filter((id) => FILMS.some((film) => film.id === id));
  } catch {
    // Blocked storage, or something else under the key.
    return [];
  }
}

export function removeBrowserList(subject: unknown): void {
  localStorage.removeItem(keyOf(subject));
}
