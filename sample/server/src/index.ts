import type { Express } from 'express';
import { createTransport } from 'nodemailer';
import { AccessTokens } from './auth/access-tokens.js';
import { Callers } from './auth/callers.js';
import { Passwords } from './auth/passwords.js';
import { chartApi } from './films/routes.js';
import { listen, type Listener } from './http/listen.js';
import { AccountMail } from './mail/account-mail.js';
import { connectProviders } from './providers/providers.js';
import { SITES, type Origins, type Settings, type Site } from './settings.js';
import { donationsSite } from './sites/donations.js';
import { reportsSite } from './sites/reports.js';
import { watchlistSite } from './sites/watchlist.js';
import { identitySite } from './stand-ins/identity-provider.js';
import { Inbox, inboxSite } from './stand-ins/inbox.js';
import { oauth1Site } from './stand-ins/oauth1-provider.js';
import { StartupError } from './startup-error.js';
import { Campaign } from './store/campaign.js';
import { loadDataKey } from './store/data-key.js';
import { Database } from './store/database.js';
import { addDemoData } from './store/demo-data.js';
import { OneTimeTokens } from './store/one-time-tokens.js';
import { Passkeys } from './store/passkeys.js';
import { hasSealedSecrets, sealSecrets, SecondFactors } from './store/second-factors.js';
import { loadSecrets } from './store/secrets.js';
import { Sessions } from './store/sessions.js';
import { Users } from './store/users.js';
import { Watchlists } from './store/watchlists.js';

export { readSettings } from './settings.js';
export { StartupError } from './startup-error.js';
export { DEMO_ACCOUNTS } from './store/demo-data.js';

export interface RunningSample {
  origins: Origins;
  close(): Promise<void>;
}

async function buildSites(settings: Settings, origins: Origins, db: Database): Promise<Record<Site, Express>> {
  const secrets = loadSecrets(db);
  const dataKey = loadDataKey(settings.dataKey, settings.dataFolder, hasSealedSecrets(db));
  sealSecrets(db, dataKey);
  const users = new Users(db);
  const passwords = new Passwords(settings.passwordCost);
  const sessions = new Sessions(db);
  const oneTimeTokens = new OneTimeTokens(db);
  const secondFactors = new SecondFactors(db, dataKey);
  const passkeys = new Passkeys(db);
  const campaign = new Campaign(db);
  const watchlists = new Watchlists(db);
  const providers = connectProviders(settings, origins, secrets);
  const tokens = new AccessTokens(secrets.accessTokenKey, settings.accessTokenSeconds);
  const callers = new Callers(users, sessions, secondFactors, tokens, providers.issuers);
  const inbox = new Inbox();
  const inboxUrl = settings.smtpUrl ? undefined : origins.inbox;
  const transporter = settings.smtpUrl ? createTransport(settings.smtpUrl) : createTransport(inbox.transport);
  const mail = new AccountMail(transporter, settings.mailFrom, origins.donations, oneTimeTokens);
  const accounts = { db, users, passwords, sessions, tokens, callers, oneTimeTokens, secondFactors, passkeys, mail };
  await addDemoData(users, passwords, campaign);
  return {
    donations: donationsSite(origins, accounts, providers, campaign, inboxUrl),
    reports: reportsSite(origins, callers, campaign, chartApi(origins, watchlists)),
    identity: identitySite(origins, db, secrets, settings.accessTokenSeconds),
    oauth1: oauth1Site(origins, secrets.oauth1ConsumerSecret),
    watchlist: watchlistSite(origins, watchlists, settings.idleSeconds),
    inbox: inboxSite(origins.inbox, inbox),
  };
}

async function takePort(first: number, site: Site): Promise<Listener> {
  const port = first && first + SITES.indexOf(site);
  try {
    return await listen(port);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    throw new StartupError(
      `Port ${port} is ${code === 'EACCES' ? 'not open to this user' : 'in use'}. The sample needs ports ${first} to ${first + SITES.length - 1}. ` +
        `Set PORT to the first of ${SITES.length} free ones, as in: PORT=${first === 9080 ? 8080 : 9080} npm start`,
    );
  }
}

export async function startSample(settings: Settings): Promise<RunningSample> {
  const db = new Database(settings.dataFolder);
  const listeners = new Map<Site, Listener>();
  const close = async (): Promise<void> => {
    await Promise.all([...listeners.values()].map((listener) => listener.close()));
    db.close();
  };

  try {
    for (const site of SITES) listeners.set(site, await takePort(settings.port, site));
    const origins = Object.fromEntries([...listeners].map(([site, { origin }]) => [site, origin])) as Origins;
    const sites = await buildSites(settings, origins, db);
    for (const [site, listener] of listeners) listener.serve(sites[site]);
    return { origins, close };
  } catch (error) {
    await close();
    throw error;
  }
}
