import { fileURLToPath } from 'node:url';
import type { PasswordCost } from './auth/passwords.js';
import { StartupError } from './startup-error.js';

export const APP_NAME = 'Bird of the Year';

/** Each site has an origin of its own, on consecutive ports in this order. */
export const SITES = ['donations', 'reports', 'identity', 'oauth1', 'watchlist', 'inbox'] as const;
export type Site = (typeof SITES)[number];
export type Origins = Record<Site, string>;

export interface ClientCredentials {
  clientId: string;
  clientSecret: string;
}

export interface Auth0Settings {
  domain: string;
  clientId: string;
  audience: string;
}

export interface Settings {
  /** The first site's port. With 0, every site takes a free port. */
  port: number;
  dataFolder: string;
  /** Encrypts the second factors' secrets. Without it, a key is kept in the data folder. */
  dataKey?: string;
  accessTokenSeconds: number;
  /** How long the watchlist app lets a user be idle. */
  idleSeconds: number;
  passwordCost: PasswordCost;
  /** Without it, mail goes to the inbox site. */
  smtpUrl?: string;
  mailFrom: string;
  google?: ClientCredentials;
  github?: ClientCredentials;
  auth0?: Auth0Settings;
}

type Environment = Record<string, string | undefined>;

function wholeNumber(env: Environment, name: string, fallback: number, [min, max]: [number, number]): number {
  const text = env[name] || String(fallback);
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new StartupError(`${name} must be a whole number from ${min} to ${max}, not "${text}".`);
}

/** Variables that turn a provider on only together. */
function group<Key extends string>(env: Environment, variables: Record<Key, string>): Record<Key, string> | undefined {
  const entries = Object.entries<string>(variables);
  const missing = entries.map(([, name]) => name).filter((name) => !env[name]);
  if (missing.length === entries.length) return undefined;
  if (missing.length)
    throw new StartupError(`Set ${missing.join(' and ')} too, or none of ${Object.values(variables).join(', ')}.`);
  return Object.fromEntries(entries.map(([key, name]) => [key, env[name]])) as Record<Key, string>;
}

function smtpUrl({ SMTP_URL: url }: Environment): string | undefined {
  if (!url) return undefined;
  if (/^smtps?:\/\/[^/]/.test(url) && URL.canParse(url)) return url;
  // Not quoted, since it may hold a password.
  throw new StartupError('SMTP_URL must look like smtp://user:password@host:587, or begin with smtps://.');
}

export function readSettings(env: Environment): Settings {
  const auth0 = group(env, { domain: 'AUTH0_DOMAIN', clientId: 'AUTH0_CLIENT_ID', audience: 'AUTH0_AUDIENCE' });
  if (auth0 && !/^[a-z\d.-]+$/i.test(auth0.domain)) {
    throw new StartupError(
      `AUTH0_DOMAIN must be a bare host name such as my-tenant.eu.auth0.com, not "${auth0.domain}".`,
    );
  }
  return {
    port: wholeNumber(env, 'PORT', 8080, [0, 65536 - SITES.length]),
    dataFolder: env.SAMPLE_DATA || fileURLToPath(new URL('../data', import.meta.url)),
    dataKey: env.DATA_KEY,
    accessTokenSeconds: wholeNumber(env, 'ACCESS_TOKEN_SECONDS', 60, [2, 86_400]),
    idleSeconds: wholeNumber(env, 'IDLE_SECONDS', 300, [10, 86_400]),
    passwordCost: { N: 2 ** 15, r: 8, p: 3 },
    smtpUrl: smtpUrl(env),
    mailFrom: env.MAIL_FROM || `${APP_NAME} <no-reply@example.test>`,
    google: group(env, { clientId: 'GOOGLE_CLIENT_ID', clientSecret: 'GOOGLE_CLIENT_SECRET' }),
    github: group(env, { clientId: 'GITHUB_CLIENT_ID', clientSecret: 'GITHUB_CLIENT_SECRET' }),
    auth0,
  };
}
