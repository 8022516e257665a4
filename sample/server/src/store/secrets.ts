import { createHash, generateKeyPairSync, randomBytes, type JsonWebKey } from 'node:crypto';
import type { Database } from './database.js';

export const randomToken = (): string => randomBytes(32).toString('base64url');

/** For random secrets, which are too long to guess. Passwords need a slow hash. */
export const hashOf = (token: string): string => createHash('sha256').update(token).digest('base64url');

export interface Secrets {
  accessTokenKey: JsonWebKey;
  identityKey: JsonWebKey;
  identityCookieKey: string;
  identityClientSecret: string;
  oauth1ConsumerSecret: string;
}

/** Made at first start and kept, so that a restart signs nobody out. */
export function loadSecrets(db: Database): Secrets {
  function kept<Secret>(name: keyof Secrets, make: () => Secret): Secret {
    const row = db.get<{ json: string }>('SELECT json FROM secrets WHERE name = ?', name);
    if (row) return JSON.parse(row.json) as Secret;
    const secret = make();
    db.run('INSERT INTO secrets VALUES (?, ?)', name, JSON.stringify(secret));
    return secret;
  }

  return db.transaction(() => ({
    accessTokenKey: kept('accessTokenKey', () =>
      generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' }),
    ),
    identityKey: kept('identityKey', () =>
      generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' }),
    ),
    identityCookieKey: kept('identityCookieKey', randomToken),
    identityClientSecret: kept('identityClientSecret', randomToken),
    oauth1ConsumerSecret: kept('oauth1ConsumerSecret', randomToken),
  }));
}
