import { RouterConfiguration } from '@aurelia/router';
import Aurelia, { ConsoleSink, LoggerConfiguration, LogLevel } from 'aurelia';
import { AuthConfiguration } from 'aurelia-signin/aurelia2';
import { oidc } from 'aurelia-signin/oidc';
import { WatchlistApp } from './watchlist-app';

async function start(): Promise<void> {
  // The provider's address follows the server's port, so it is not known at build time.
  const { issuer, clientId } = (await (await fetch('/config.json')).json()) as { issuer: string; clientId: string };
  await Aurelia.register(
    RouterConfiguration,
    LoggerConfiguration.create({ level: LogLevel.warn, sinks: [ConsoleSink] }),
    AuthConfiguration.customize({
      storage: 'memory',
      loginRoute: '/sign-in',
      providers: {
        localId: oidc({
          issuer,
          clientId,
          scope: 'openid profile email offline_access',
          params: { prompt: 'consent' },
          postLogoutRedirectUri: location.origin,
        }),
      },
    }),
  )
    .app(WatchlistApp)
    .start();
}

start().catch((error: unknown) => {
  console.error(error);
  document.getElementById('start-failure')?.removeAttribute('hidden');
});
