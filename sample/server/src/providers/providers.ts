import type { Origins, Settings } from '../settings.js';
import { CLIENT_IDS } from '../stand-ins/identity-clients.js';
import { CONSUMER_KEY } from '../stand-ins/oauth1-provider.js';
import type { Secrets } from '../store/secrets.js';
import { OAuth1Client } from './oauth1-client.js';
import { github, google, localProvider, type OAuth2Provider } from './oauth2-client.js';
import { auth0Issuer, localIssuer, type TokenIssuer } from './token-issuers.js';

export interface Providers {
  oauth2: OAuth2Provider[];
  oauth1: OAuth1Client;
  issuers: TokenIssuer[];
  issuerOrigins: string[];
  /** The public half of the settings: no secret goes here. */
  forBrowser: object;
}

export function connectProviders(settings: Settings, origins: Origins, secrets: Secrets): Providers {
  const { auth0 } = settings;
  const local = localProvider(origins.identity, {
    clientId: CLIENT_IDS.donationsServer,
    clientSecret: secrets.identityClientSecret,
  });
  return {
    oauth2: [local, settings.google && google(settings.google), settings.github && github(settings.github)].filter(
      (each) => !!each,
    ),
    oauth1: new OAuth1Client('classic', origins.oauth1, { key: CONSUMER_KEY, secret: secrets.oauth1ConsumerSecret }),
    issuers: [
      localIssuer(origins.identity, local, CLIENT_IDS.donationsBrowser),
      ...(auth0 ? [auth0Issuer(auth0)] : []),
    ],
    issuerOrigins: [origins.identity, ...(auth0 ? [`https://${auth0.domain}`] : [])],
    forBrowser: {
      local: { authorizationEndpoint: `${origins.identity}/auth`, clientId: local.clientId },
      classic: { authorizationEndpoint: `${origins.oauth1}/authorize` },
      direct: { issuer: origins.identity, clientId: CLIENT_IDS.donationsBrowser },
      google: settings.google && { clientId: settings.google.clientId },
      github: settings.github && { clientId: settings.github.clientId },
      auth0,
    },
  };
}
