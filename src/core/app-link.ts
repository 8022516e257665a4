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

  /** @internal Runs a service's call on what its feature offers, and reports a failure as the auth service does. */
  async run<Offer, Result>(feature: string, call: (offer: Offer) => Promise<unknown>): Promise<Result> {
    const core = this.auth().core();
    try {
      const offer = core.feature<Offer>(feature);
      if (!offer) throw missingFeature('This call', `${feature}()`);
      return (await call(offer)) as Result;
    } catch (error) {
      return core.events.fail(error);
    }
  }
}
