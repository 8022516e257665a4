// Sessions whose tokens are bound to a key. The record says whether one is, so that it outlasts a change of the option.
import { AuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { SentFor, IncomingReply, OutgoingRequest, Verdict } from '../../core/http/request.js';
import { heldTokens } from '../apis/tokens.js';
import type { LoadProtocol } from '../load-protocol.js';
import type { Proofs } from '../protocol/proofs.js';
import type { Binding } from '../setting.js';
import { NONCE_DEMAND, proofFaultIn } from './faults.js';
import { createKeyStore, keyIdOf } from './keys.js';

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

export function createDpop(protocol: LoadProtocol, app: Core, provider: string): Dpop {
  const { options, session, events } = app;
  const keys = createKeyStore(app, provider);
  /** They are there once a request has been signed. */
  let proofs: Proofs | undefined;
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
    ({ proofs } = await protocol().catch(events.fail));
    headers.set('DPoP', await proofs.make(pair, { url, method, token }));
    headers.set(options.authHeader, `DPoP ${token}`);
  }

  return {
    pairOf,
    forget: keys.forget,
    async keep(id, pair) {
      await keys.add(id, pair);
      await keys.tidy();
    },
    async start() {
      const keyId = keys.open();
      if (!keyId) return;
      // The first request then need not wait for it.
      protocol().then(
        (loaded) => loaded.proofs.clockOffset(),
        () => undefined,
      );
      // A storage that is only blocked is named when the key is needed.
      await pairOf(keyId).catch(() => undefined);
    },
    request: (request, sentFor) => (isBound(sentFor) ? sign(request, sentFor) : undefined),
    reply({ status, headers }, request, sentFor) {
      if (!isBound(sentFor)) return undefined;
      const { token } = sentFor;
      proofs?.noteNonce({ url: request.url, token }, headers);
      if (status !== 401 || proofFaultIn(headers.get('www-authenticate')) !== NONCE_DEMAND) return undefined;
      // The token is not at fault, so a second demand neither renews nor ends the session.
      if (resent.get(request) === token) return 'accept';
      resent.set(request, token);
      return 'resend';
    },
  };
}
