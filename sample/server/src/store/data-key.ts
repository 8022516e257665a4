import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { StartupError } from '../startup-error.js';

const CIPHER = 'aes-256-gcm';

/** Encrypts what the server must read again, so that a copy of the database alone does not give it away. */
export class DataKey {
  constructor(
    private readonly key: Buffer,
    /** Where the key came from, for error messages. */
    readonly source: string,
  ) {}

  /** `owner` is authenticated too, so a value that is moved to another row does not open. */
  seal(text: string, owner: number): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv(CIPHER, this.key, nonce).setAAD(Buffer.from(String(owner)));
    const sealed = Buffer.concat([cipher.update(text), cipher.final()]);
    return [nonce, sealed, cipher.getAuthTag()].map((part) => part.toString('base64url')).join('.');
  }

  /** Throws unless this key sealed the value, for this owner. */
  open(value: string, owner: number): string {
    const [nonce, sealed, tag] = value.split('.').map((part) => Buffer.from(part, 'base64url')) as [
      Buffer,
      Buffer,
      Buffer,
    ];
    const decipher = createDecipheriv(CIPHER, this.key, nonce, { authTagLength: 16 });
    decipher.setAAD(Buffer.from(String(owner))).setAuthTag(tag);
    return Buffer.concat([decipher.update(sealed), decipher.final()]).toString();
  }
}

function parseKey(text: string, source: string): DataKey {
  // Not quoted, since it is a secret.
  if (!/^[\da-f]{64}$/i.test(text))
    throw new StartupError(`${source} must hold 64 hex digits. \`openssl rand -hex 32\` makes such a key.`);
  return new DataKey(Buffer.from(text, 'hex'), source);
}

/** The key from the settings, or else the one in the data folder. That is made only while nothing `isInUse` needs an earlier one. */
export function loadDataKey(given: string | undefined, folder: string, isInUse: boolean): DataKey {
  if (given) return parseKey(given, 'DATA_KEY');
  const file = path.resolve(folder, 'data.key');
  if (!fs.existsSync(file)) {
    if (isInUse)
      throw new StartupError(
        `The database has encrypted second factors, but no key. Restore ${file}, or set DATA_KEY.`,
      );
    fs.writeFileSync(file, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flag: 'wx', flush: true });
  }
  return parseKey(fs.readFileSync(file, 'utf8').trim(), file);
}
