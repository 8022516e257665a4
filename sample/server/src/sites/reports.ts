import cors from 'cors';
import type { Express, Router } from 'express';
import type { Callers } from '../auth/callers.js';
import { notFound, sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import type { Origins } from '../settings.js';
import type { Campaign } from '../store/campaign.js';

/** The second API: another origin that accepts the same tokens. The watchlist's second API shares that origin, and has its own rules. */
export function reportsSite(origins: Origins, callers: Callers, campaign: Campaign, chartApi: Router): Express {
  return (
    createSite(origins.reports)
      .use(chartApi)
      // First, so that a 401 has the headers too. Without them the browser reports a network error, and nothing renews.
      .use(cors({ origin: [origins.donations], allowedHeaders: ['Authorization'], methods: ['GET'], maxAge: 600 }))
      .get('/report', async (request, response) => {
        await callers.require(request);
        response.json(campaign.report());
      })
      .use(notFound)
      .use(sendError)
  );
}
