import type { Core } from '../../core/core.js';
import type { Grant, HttpHooks, OutgoingRequest, Verdict } from '../../core/http/request.js';
import { lastRenewalOf, type SessionRecord } from '../../core/session/record.js';
import type { Renewer } from './renewer.js';

/** After this many renewals in this time whose tokens were refused too, a 401 starts no more. */
const FUTILE_RENEWALS = 3;
const FUTILE_WINDOW_MS = 30_000;

/** Answers a 401 with one renewal and one replay. No verdict leaves the session refused. */
export function replayAfter401({ session, keeperOf, lifetime }: Core, renewer: Renewer): HttpHooks['reply'] {
  const replayed = new WeakSet<OutgoingRequest>();
  /** When each newly renewed token was refused. */
  const futile = new Map<SessionRecord, number>();

  session.watch(({ continues }) => continues || futile.clear(), lifetime);

  function isFutile(): boolean {
    for (const [record, at] of futile) if (Date.now() - at > FUTILE_WINDOW_MS) futile.delete(record);
    return futile.size >= FUTILE_RENEWALS;
  }

  async function recover(sent: Grant): Promise<Verdict | undefined> {
    const record = session.get();
    if (!record) return undefined;
    if (record.accessToken !== sent.record.accessToken) return 'resend';
    if (!keeperOf(record).renewal) return undefined;
    if (isFutile()) return 'accept';
    await renewer.renew().catch(() => undefined);
    const renewed = session.get();
    if (!renewed || sent.signal.aborted) return 'accept';
    // A sliding token that is neither accepted nor renewed has nothing left to run out.
    if (renewed.final) session.end('expired');
    return lastRenewalOf(renewed) !== lastRenewalOf(record) ? 'resend' : 'accept';
  }

  return (reply, request, grant, reason) => {
    if (reply.status !== 401 || reason === 'confirm_identity') return undefined;
    if (replayed.has(request)) return void futile.set(grant.record, Date.now());
    replayed.add(request);
    return recover(grant);
  };
}
