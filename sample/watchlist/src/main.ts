import { RouterConfiguration } from '@aurelia/router';
import Aurelia, { ConsoleSink, LoggerConfiguration, LogLevel, Registration } from 'aurelia';
import { AuthConfiguration, type AuthOptions } from 'aurelia-signin/aurelia2';
import { idleLogout } from 'aurelia-signin/idle';
import { oidc } from 'aurelia-signin/oidc';
import { SiteConfig } from './site-config';
import { WatchlistApp } from './watchlist-app';

function authOptions({ issuer, clientId, listApi, chartApi, idleSeconds }: SiteConfig): AuthOptions {
  return {
    storage: 'memory',
    loginRoute: '/sign-in',
    features: [idleLogout({ afterSeconds: idleSeconds, warnSeconds: Math.min(60, idleSeconds / 2) })],
    providers: {
      localId: oidc({
        issuer,
        clientId,
        scope: 'openid profile email offline_access',
        params: { prompt: 'consent' },
        postLogoutRedirectUri: location.origin,
        dpop: true,
        apis: {
          [listApi.url]: { resource: listApi.resource, scope: listApi.scope },
          [chartApi.url]: { resource: chartApi.resource, scope: chartApi.scope },
        },
      }),
    },
  };
}

async function start(): Promise<void> {
  const site = await new SiteConfig().load();
  await Aurelia.register(
    RouterConfiguration,
    LoggerConfiguration.create({ level: LogLevel.warn, sinks: [ConsoleSink] }),
    Registration.instance(SiteConfig, site),
    AuthConfiguration.customize(authOptions(site)),
  )
    .app(WatchlistApp)
    .start();
}

start().catch((error: unknown) => {
  console.error(error);
  document.getElementById('start-failure')?.removeAttribute('hidden');
});
