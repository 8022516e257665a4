import { createLimiter, futileAfter } from '../../core/base/limiter.js';
import type { Core } from '../../core/core.js';
import type { SentFor, HttpHooks, OutgoingRequest, Verdict } from '../../core/http/request.js';
import { lastRenewalOf, type SessionRecord } from '../../core/session/record.js';
import type { Renewer } from './renewer.js';

/** After this many renewals whose tokens were refused too, a 401 starts no more for a while. */
const FUTILE_RENEWALS = 3;

/** Answers a 401 with one renewal and one replay. No verdict leaves the session refused. */
export function replayAfter401({ session, keeperOf, lifetime }: Core, renewer: Renewer): HttpHooks['reply'] {
  const replayed = new WeakSet<OutgoingRequest>();
  const limiter = createLimiter(futileAfter(FUTILE_RENEWALS));
  /** Many calls can share one renewal, which counts once. */
  const counted = new WeakSet<SessionRecord>();

  session.watch(({ kind }) => kind === 'continued' || limiter.clear(), lifetime);

  function countFutile(record: SessionRecord): undefined {
    if (!counted.has(record)) limiter.fail(record.id);
    counted.add(record);
  }

  async function recover(sent: SentFor): Promise<Verdict | undefined> {
    const record = session.get();
    if (!record) return undefined;
    if (record.accessToken !== sent.record.accessToken) return 'resend';
    if (!keeperOf(record).renewal) return undefined;
    if (limiter.holdsBack(record.id)) return 'accept';
    await renewer.renew().catch(() => undefined);
    const renewed = session.get();
    if (!renewed || sent.signal.aborted) return 'accept';
    // A sliding token that is neither accepted nor renewed has nothing left to run out.
    if (renewed.final) session.end('expired');
    return lastRenewalOf(renewed) !== lastRenewalOf(record) ? 'resend' : 'accept';
  }

  return (reply, request, sentFor, reason) => {
    if (reply.status !== 401 || reason === 'confirm_identity') return undefined;
    if (replayed.has(request)) return countFutile(sentFor.record);
    replayed.add(request);
    return recover(sentFor);
  };
}
