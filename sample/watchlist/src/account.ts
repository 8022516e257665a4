import { resolve } from 'aurelia';
import { type AuthError, IAuthService } from 'aurelia-signin/aurelia2';
import { type Film, FILMS } from './films';
import { Watchlist } from './watchlist';

/** The film whose "Add" began the sign-in. It has to outlive the visit to the provider. */
const WANTED_KEY = 'watchlist:wanted';

function explain({ code, error }: AuthError): string {
  if (error === 'access_denied') return 'The sign-in was cancelled.';
  if (code === 'session_expired') return 'Your session has ended. Please sign in again.';
  if (code === 'storage_blocked') return 'Signing in needs this site to be allowed to store data.';
  if (['discovery', 'network', 'timeout'].includes(code)) return 'Local ID cannot be reached. Please try again.';
  return 'The sign-in did not work. Please try again.';
}

/** Keeps a film for the next page load, and gives the one that was kept. */
function swapWanted(film?: Film): Film | undefined {
  try {
    const kept = sessionStorage.getItem(WANTED_KEY);
    if (film) sessionStorage.setItem(WANTED_KEY, film.id);
    else sessionStorage.removeItem(WANTED_KEY);
    return FILMS.find(({ id }) => id === kept);
  } catch {
    // The sign-in needs the same storage, and reports that it is blocked.
    return undefined;
  }
}

/** Begins sign-ins, and deals with how they end. */
export class Account {
  problem = '';
  private readonly auth = resolve(IAuthService);
  private readonly watchlist = resolve(Watchlist);

  constructor() {
    // The plugin holds back the events of a redirect until the first page is shown, so these hear them.
    this.auth.on('auth:error', (error) => {
      this.problem = explain(error);
    });
    this.auth.on('auth:change', ({ authenticated, reason }) => {
      if (reason === 'idle') this.problem = 'You were signed out because you were away.';
      else if (authenticated) this.problem = '';
    });
    this.auth.on('auth:refresh', () => {
      this.problem = '';
    });
    this.auth.on('auth:authenticate', () => {
      const film = swapWanted();
      if (film) this.watchlist.add(film);
    });
  }

  /** With `stay`, the user comes back to this very address; without, to the gated page that they asked for. */
  signIn(stay: boolean, film?: Film): void {
    this.problem = '';
    swapWanted(film);
    // A failure arrives as auth:error.
    this.auth.authenticate('localId', stay).catch(() => undefined);
  }
}
