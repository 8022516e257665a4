import express, { type Express, type Request, type Response } from 'express';
import { ExpiringMap } from '../expiring-map.js';
import { HttpError, notFound, sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import type { Origins } from '../settings.js';
import { randomToken } from '../store/secrets.js';
import { parseAuthorization, signatureMatches, type OAuthParameters } from './oauth1-signature.js';
import { pageAssets, Pages, type StandInAccount } from './pages.js';

export const CONSUMER_KEY = 'donations-server';

const ACCOUNTS: StandInAccount[] = [
  { id: '1001', name: 'Classic Demo One', label: '@demo_one' },
  { id: '1002', name: 'Classic Demo Two', label: '@demo_two' },
];

const CLOCK_TOLERANCE_MS = 5 * 60_000;
const TOKEN_LIFETIME_MS = 10 * 60_000;
const pages = new Pages('Classic ID', 'oauth1');

interface Token {
  secret: string;
  account?: StandInAccount;
  verifier?: string;
}

/** An OAuth 1.0a provider with one consumer. */
export function oauth1Site(origins: Origins, consumerSecret: string): Express {
  const callbackUrl = `${origins.donations}/callback.html`;
  const requestTokens = new ExpiringMap<Token>(TOKEN_LIFETIME_MS);
  const accessTokens = new ExpiringMap<Token>(TOKEN_LIFETIME_MS);
  const nonces = new ExpiringMap<true>(2 * CLOCK_TOLERANCE_MS);

  function verify(request: Request, tokens?: ExpiringMap<Token>): OAuthParameters {
    const parameters = parseAuthorization(request.headers.authorization);
    const { oauth_consumer_key, oauth_token = '', oauth_timestamp, oauth_nonce } = parameters;
    if (oauth_consumer_key !== CONSUMER_KEY) throw new HttpError(401, 'The consumer key is unknown.');
    const tokenSecret = tokens ? tokens.get(oauth_token)?.secret : '';
    if (tokenSecret === undefined) throw new HttpError(401, 'The token is unknown, used or expired.');
    if (
      !signatureMatches(request.method, new URL(request.url, origins.oauth1), parameters, consumerSecret, tokenSecret)
    ) {
      throw new HttpError(401, 'The signature is wrong.');
    }
    if (!(Math.abs(Date.now() - Number(oauth_timestamp) * 1000) < CLOCK_TOLERANCE_MS))
      throw new HttpError(401, 'The timestamp is too far from now.');
    if (!oauth_nonce || nonces.get(oauth_nonce)) throw new HttpError(401, 'The nonce is missing or was used before.');
    nonces.set(oauth_nonce, true);
    return parameters;
  }

  function issue(response: Response, tokens: ExpiringMap<Token>, account?: StandInAccount): void {
    const credentials = { oauth_token: randomToken(), oauth_token_secret: randomToken() };
    tokens.set(credentials.oauth_token, { secret: credentials.oauth_token_secret, account });
    const confirmation = tokens === requestTokens ? '&oauth_callback_confirmed=true' : '';
    response.type('application/x-www-form-urlencoded').send(`${new URLSearchParams(credentials)}${confirmation}`);
  }

  return createSite(origins.oauth1, { submitTo: [origins.donations] })
    .use(pageAssets)
    .get('/', (_, response) => {
      response.send(pages.message('An OAuth 1.0a provider', 'Start a sign-in from the donations app.'));
    })
    .post('/request_token', (request, response) => {
      if (verify(request).oauth_callback !== callbackUrl)
        throw new HttpError(400, `oauth_callback must be ${callbackUrl}.`);
      issue(response, requestTokens);
    })
    .all('/authorize', express.urlencoded(), (request, response) => {
      const key = String(request.query.oauth_token);
      const token = requestTokens.get(key);
      const account = ACCOUNTS.find(({ id }) => id === request.body?.account);
      if (!token || token.verifier) {
        response.status(400).send(pages.message('This sign-in has expired', 'Go back to the app and start it again.'));
      } else if (request.method !== 'POST') {
        response.send(pages.chooseAccount('Bird of the Year', ACCOUNTS));
      } else if (account) {
        const { verifier } = Object.assign(token, { account, verifier: randomToken() });
        response.redirect(303, `${callbackUrl}?${new URLSearchParams({ oauth_token: key, oauth_verifier: verifier })}`);
      } else {
        requestTokens.take(key);
        response.redirect(303, `${callbackUrl}?${new URLSearchParams({ denied: key })}`);
      }
    })
    .post('/access_token', (request, response) => {
      const { oauth_token = '', oauth_verifier } = verify(request, requestTokens);
      const token = requestTokens.take(oauth_token);
      if (!token?.verifier || token.verifier !== oauth_verifier) throw new HttpError(401, 'The verifier is wrong.');
      issue(response, accessTokens, token.account);
    })
    .get('/account', (request, response) => {
      const account = accessTokens.get(verify(request, accessTokens).oauth_token ?? '')?.account;
      response.json({ id: account?.id, name: account?.name, handle: account?.label });
    })
    .use(notFound)
    .use(sendError);
}
