import express, { Router, type Express } from 'express';
import { z } from 'zod';
import type { Accounts } from '../auth/accounts.js';
import type { Callers } from '../auth/callers.js';
import { mailRoutes } from '../auth/mail-routes.js';
import { manageRoutes } from '../auth/manage-routes.js';
import { passkeyRoutes } from '../auth/passkey-routes.js';
import { passwordRoutes } from '../auth/password-routes.js';
import { profileRoutes } from '../auth/profile-routes.js';
import { providerRoutes } from '../auth/provider-routes.js';
import { sessionRoutes } from '../auth/session-routes.js';
import { twoFactorRoutes } from '../auth/two-factor-routes.js';
import { notFound, sendError, validate } from '../http/errors.js';
import { createSite } from '../http/site.js';
import { popupCallback, staticApp } from '../http/static-app.js';
import { textField } from '../http/text-field.js';
import type { Providers } from '../providers/providers.js';
import type { Origins } from '../settings.js';
import type { Campaign } from '../store/campaign.js';
import { DEMO_ACCOUNTS } from '../store/demo-data.js';

const AMOUNT = 'Enter an amount from $1 to $10,000.';
const NewDonation = z.object({
  candidateId: z.int('Choose a candidate.'),
  cents: z.int(AMOUNT).min(100, AMOUNT).max(1_000_000, AMOUNT),
});
const NewCandidate = z.object({ name: textField('a name', 40), slogan: textField('a slogan', 120) });

function campaignRoutes(campaign: Campaign, callers: Callers): Router {
  return Router()
    .get('/candidates', (_, response) => {
      response.json(campaign.candidates());
    })
    .post('/candidates', async (request, response) => {
      await callers.require(request, 'admin');
      const { name, slogan } = validate(NewCandidate, request.body);
      response.status(201).json(campaign.addCandidate(name, slogan));
    })
    .post('/donations', async (request, response) => {
      const { user } = await callers.require(request);
      const { candidateId, cents } = validate(NewDonation, request.body);
      response.status(201).json(campaign.donate(user.id, candidateId, cents));
    });
}

/** The app, its API and the backend's side of signing in. */
export function donationsSite(
  origins: Origins,
  accounts: Accounts,
  providers: Providers,
  campaign: Campaign,
  inboxUrl: string | undefined,
): Express {
  const config = {
    reportsUrl: `${origins.reports}/`,
    inboxUrl,
    providers: providers.forBrowser,
    demoAccounts: DEMO_ACCOUNTS,
  };
  const allowed = { connectTo: [origins.reports, ...providers.issuerOrigins] };
  return (
    createSite(origins.donations, allowed)
      // Not strict, because unlink's body is a bare string.
      .use(express.json({ limit: '16kb', strict: false }))
      .use(
        '/auth',
        passwordRoutes(accounts),
        twoFactorRoutes(accounts),
        mailRoutes(accounts),
        passkeyRoutes(accounts, origins.donations),
        sessionRoutes(accounts),
        profileRoutes(accounts),
        manageRoutes(accounts),
        providerRoutes(accounts, `${origins.donations}/callback.html`, providers.oauth2, providers.oauth1),
        notFound,
      )
      .use('/api', campaignRoutes(campaign, accounts.callers), notFound)
      .use(popupCallback(), staticApp('donations', config), notFound)
      .use(sendError)
  );
}
