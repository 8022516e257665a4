import { AuthError, missingFeature } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import { storedValue } from '../core/session/storage-keys.js';
import { REDIRECTS } from '../features/providers/keys.js';
import type { Provider, ProviderOptions } from '../features/providers/provider.js';

/**
 * A logout holds for every tab until the next sign-in, even where the provider's own session goes on.
 * So does `remember: false`, which another tab would undo by signing on.
 */
const loggedOut = ({ options }: Core): ReturnType<typeof storedValue> => storedValue(options, 'logged_out');

export function installSingleSignOn(app: Core): void {
  const providers = Object.values((app as Core<ProviderOptions>).options.providers) as Provider[];
  if (providers.filter((each) => each.takeSignOnTurn).length > 1)
    throw new AuthError('config', 'singleSignOn must be set on one provider at most.');
  app.session.watch(({ kind, tab, cause, record }) => {
    // Another tab has noted its own change.
    if (tab === 'other' || kind === 'continued' || cause === 'expired') return;
    loggedOut(app).set(record && !record.tabOnly ? null : cause);
  }, app.lifetime);
}

export function checkRedirects(app: Core): void {
  if (!app.feature(REDIRECTS)) app.events.report(missingFeature('The option singleSignOn', 'redirects()'));
}

/** Whether this tab may try now. A tab that could not remember its try would try at every page load. */
export function takeSignOnTurn(app: Core): boolean {
  const tried = storedValue(app.options, 'sign_on', 'sessionStorage');
  return window.self === window.top && !loggedOut(app).get() && !tried.get() && tried.set('tried');
}
