import type { AuthApi } from './auth-api.js';
import { AuthError, missingFeature } from './base/auth-error.js';

/**
 * How a feature's service reaches its app without importing either Aurelia: it lists this class in `static inject`.
 * Both containers make one of it for an app, and the adapter connects that.
 */
export class AppLink {
  /** @internal The app's auth service. */
  auth(): AuthApi {
    throw new AuthError(
      'config',
      "aurelia-signin is not set up. Add the plugin, or AuthConfiguration, to the app's start.",
    );
  }

  /** @internal What a feature offers its service. */
  offer<Offer>(feature: string): Offer {
    const core = this.auth().core();
    return core.feature<Offer>(feature) ?? core.events.fail(missingFeature('This call', `${feature}()`));
  }

  /** @internal Runs a service's call on that, and reports a failure as the auth service does. */
  async run<Offer, Result>(feature: string, call: (offer: Offer) => Promise<unknown>): Promise<Result> {
    const offer = this.offer<Offer>(feature);
    try {
      return (await call(offer)) as Result;
    } catch (error) {
      return this.auth().core().events.fail(error);
    }
  }
}
