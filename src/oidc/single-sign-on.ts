import { AuthError, missingFeature } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import { watchLogouts } from '../core/session/logout-mark.js';
import { storedValue } from '../core/session/storage-keys.js';
import { REDIRECTS } from '../features/providers/keys.js';
import type { Provider, ProviderOptions } from '../features/providers/provider.js';

/** Gives the function that tells whether this tab may try now. A yes counts as that try. */
export function installSingleSignOn(app: Core): () => boolean {
  const providers = Object.values((app as Core<ProviderOptions>).options.providers) as Provider[];
  if (providers.filter((each) => each.takeSignOnTurn).length > 1)
    throw new AuthError('config', 'singleSignOn must be set on one provider at most.');
  const hasLoggedOut = watchLogouts(app, app.session);
  const tried = storedValue(app.options, 'sign_on', 'sessionStorage');
  // A tab that could not remember its try would try at every page load.
  return () => window.self === window.top && !hasLoggedOut() && !tried.get() && tried.set('tried');
}

export function checkRedirects(app: Core): void {
  if (!app.feature(REDIRECTS)) app.events.report(missingFeature('The option singleSignOn', 'redirects()'));
}
