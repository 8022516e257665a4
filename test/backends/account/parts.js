// What the stand-ins for account flows have in common.
import { randomUUID } from 'node:crypto';
import { Reply } from '../../support/site.js';
import { DEMO, fieldsOf, JSON_BODY, refuse } from '../stand-in.js';
import { wireFormats } from '../wire-formats.js';

export const CODE = '123456';
export const RECOVERY_CODE = 'abcde-12345';
export const BY_EMAIL = { email: String, password: String };
export const ONLY_EMAIL = { email: DEMO.name };

export const json = (request, shape) => fieldsOf(request, JSON_BODY, shape);
export const noContent = () => new Reply(204);

/** The stand-in that serves a recipe's login, on which its account flows build. */
export const baseFormat = (heading) => wireFormats.find((format) => format.heading === heading);

/** Secrets that work once. Those of a link have every character that a query must escape. */
export function mailbox() {
  const unspent = new Map();
  return {
    send(kind, secret = `${randomUUID()}+/=&`) {
      unspent.set(kind, secret);
    },
    read: (kind) => unspent.get(kind),
    spend(kind, secret, refusal) {
      if (!secret || unspent.get(kind) !== secret) refuse(...refusal);
      unspent.delete(kind);
    },
  };
}
