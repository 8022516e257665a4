// Sessions whose tokens are bound to a key. The record says whether one is, so that it outlasts a change of the option.
import { DPoP, generateKeyPair } from 'oauth4webapi';
import { AuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { SentFor, IncomingReply, OutgoingRequest, Verdict } from '../../core/http/request.js';
import { heldTokens } from '../apis/tokens.js';
import type { Binding, Connection } from '../connection.js';
import { createKeyStore, keyIdOf } from './keys.js';
import { createProofs, NONCE_DEMAND, proofFaultIn } from './proofs.js';

export interface Dpop extends Binding {
  /** Ends a stored session whose key is lost. */
  start(): Promise<void>;
  request(request: OutgoingRequest, sentFor: SentFor): Promise<void> | undefined;
  reply(reply: IncomingReply, request: OutgoingRequest, sentFor: SentFor): Verdict | undefined;
}

/** Each reply says by its `token_type` whether its token is bound. */
function isBound({ record, token }: SentFor): boolean {
  const held = Object.values(heldTokens(record)).find((each) => each?.token === token);
  return Boolean(keyIdOf(record)) && (held ?? record.extras)?.tokenType === 'dpop';
}

export function createDpop({ client }: Connection, app: Core, provider: string): Dpop {
  const { options, session, events } = app;
  const keys = createKeyStore(app, provider);
  const proofs = createProofs(client);
  /** The token with which each request has been sent again for a nonce. */
  const resent = new WeakMap<OutgoingRequest, string | undefined>();

  async function pairOf(keyId: string): Promise<CryptoKeyPair> {
    const pair = await keys.get(keyId);
    if (pair) return pair;
    // Another tab may have deleted it with a session that it has replaced.
    session.reload();
    if (keyIdOf(session.get()) === keyId) session.end('expired');
    throw new AuthError('session_expired', 'The DPoP key is gone from IndexedDB. Sign in again.');
  }

  async function sign({ url, method, headers }: OutgoingRequest, { record, token }: SentFor): Promise<void> {
    const pair = await pairOf(keyIdOf(record) as string).catch(events.fail);
    headers.set('DPoP', await proofs.make(pair, { url, method, token }));
    headers.set(options.authHeader, `DPoP ${token}`);
  }

  return {
    async newKey() {
      const pair = await generateKeyPair('ES256');
      const id = await DPoP(client, pair).calculateThumbprint();
      await keys.add(id, pair);
      await keys.tidy();
      return id;
    },
    sender: async (keyId, token) => proofs.sender(await pairOf(keyId), token),
    forgetKeys: keys.forget,
    async start() {
      const keyId = keys.open();
      if (!keyId) return;
      // The first request then need not wait for it.
      void proofs.clockOffset();
      // A storage that is only blocked is named when the key is needed.
      await pairOf(keyId).catch(() => undefined);
    },
    request: (request, sentFor) => (isBound(sentFor) ? sign(request, sentFor) : undefined),
    reply({ status, headers }, request, sentFor) {
      if (!isBound(sentFor)) return undefined;
      const { token } = sentFor;
      proofs.noteNonce({ url: request.url, token }, headers);
      if (status !== 401 || proofFaultIn(headers.get('www-authenticate')) !== NONCE_DEMAND) return undefined;
      // The token is not at fault, so a second demand neither renews nor ends the session.
      if (resent.get(request) === token) return 'accept';
      resent.set(request, token);
      return 'resend';
    },
  };
}
