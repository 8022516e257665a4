import type { Express } from 'express';
import { CHART_API, LIST_API } from '../films/apis.js';
import { CHART_PATH, LIST_PATH, listApi } from '../films/routes.js';
import { notFound, sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import { staticApp } from '../http/static-app.js';
import type { Origins } from '../settings.js';
import { CLIENT_IDS } from '../stand-ins/identity-clients.js';
import type { Watchlists } from '../store/watchlists.js';

/** An app that signs in straight at the identity provider, and the API that keeps its list. */
export function watchlistSite(origins: Origins, watchlists: Watchlists, idleSeconds: number): Express {
  const config = {
    issuer: origins.identity,
    clientId: CLIENT_IDS.watchlist,
    listApi: { url: origins.watchlist + LIST_PATH, ...LIST_API },
    chartApi: { url: origins.reports + CHART_PATH, ...CHART_API },
    idleSeconds,
  };
  return createSite(origins.watchlist, { connectTo: [origins.identity, origins.reports] })
    .use(listApi(origins, watchlists), staticApp('watchlist', config), notFound)
    .use(sendError);
}
