import type { Provider } from '../features/providers/provider.js';
import { install } from './app-hooks.js';
import { keyIdOf } from './dpop/keys.js';
import { protocolLoader } from './load-protocol.js';
import { endSessionPage, type LogoutPage } from './logout-page.js';
import { checkOptions, type OidcOptions } from './options.js';
import type { Installed } from './setting.js';

/** `oidc`, for a preset that has its own way to log out. */
export function openIdProvider(options: OidcOptions, logoutPage: LogoutPage): Provider {
  checkOptions(options);
  const { flow = 'redirect', popupOptions, redirectUri } = options;
  let installed: Installed | undefined;
  const protocol = protocolLoader({ options, installed: () => installed }, logoutPage);

  return {
    flow,
    popupOptions,
    redirectUri,
    restoreWith: 'redirect',
    takeSignOnTurn: options.singleSignOn ? () => Boolean(installed?.takeSignOnTurn?.()) : undefined,

    install(app, name) {
      const parts = install(options, protocol, app, name);
      installed = parts.installed;
      return parts.hooks;
    },

    begin: async (request) => (await protocol()).begin(request),
    finish: async (request) => (await protocol()).finish(request),
    renew: async (tokens, signal) => (await protocol()).renew(tokens, signal),
    getUser: async (tokens, signal) => (await protocol()).getUser(tokens, signal),

    async signOut(tokens, signal, afterVisit) {
      const keyId = keyIdOf(tokens);
      const keysGone = keyId && installed?.dpop.forget(keyId);
      const [page] = await Promise.all([(await protocol()).signOut(tokens, signal, afterVisit), keysGone]);
      return page;
    },
  };
}

/** Signs in straight at an OpenID Connect provider, by the code flow with PKCE. It goes in `providers` under any name. */
export function oidc(options: OidcOptions): Provider {
  return openIdProvider(options, endSessionPage);
}
