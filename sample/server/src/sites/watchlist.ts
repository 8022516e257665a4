import type { Express } from 'express';
import { notFound, sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import { staticApp } from '../http/static-app.js';
import type { Origins } from '../settings.js';
import { CLIENT_IDS } from '../stand-ins/identity-clients.js';

/** An app with no backend: it signs in straight at the identity provider. */
export function watchlistSite(origins: Origins): Express {
  return createSite(origins.watchlist, { connectTo: [origins.identity] })
    .use(staticApp('watchlist', { issuer: origins.identity, clientId: CLIENT_IDS.watchlist }), notFound)
    .use(sendError);
}
