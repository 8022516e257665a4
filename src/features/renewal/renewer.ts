import { aborted, AuthError, toAuthError } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { Renewal } from '../../core/session/keeper.js';
import { freshRecord, lastRenewalOf, type SessionRecord } from '../../core/session/record.js';
import type { BackOff } from './back-off.js';
import { requestRenewal } from './late-reply.js';
import type { RenewalLock } from './renewal-lock.js';
import { isPermanent, retryAfterMs } from './retry-policy.js';

/** Renews the session, or restores one after a reload, with one request for all callers and tabs. */
export interface Renewer {
  /** During a back-off it rejects with the last failure. */
  renew(): Promise<void>;
  /** The renewal that is under way for the present session. */
  underWay(): Promise<void> | undefined;
  /** Whether there is no session yet, but a cookie or a provider may hold one. */
  mayRestore(): boolean;
  /** Ends the back-off, for when the network has come back or the options have changed. */
  resume(): void;
}

/** One try, for the session as it was when that began. */
interface Attempt {
  from: SessionRecord | null;
  signal: AbortSignal;
  /** Tells those who wait that the reply is late. */
  onOverdue(error: AuthError): void;
}

export function createRenewer(core: Core, lock: RenewalLock, backOff: BackOff): Renewer {
  const { options, events, session, keeperOf, alarms } = core;
  let flight: { signal: AbortSignal; outcome: Promise<void> } | undefined;
  let resumed = false;
  let restoreSettled = false;

  session.watch(() => (restoreSettled = true), core.lifetime);

  const hasMoved = ({ from, signal }: Attempt): boolean =>
    signal.aborted || lastRenewalOf(session.get()) !== lastRenewalOf(from);
  const underWay = (): Promise<void> | undefined => (flight?.signal === session.signal() ? flight.outcome : undefined);

  /** The session now, if the reply is still for it. Linking an account may have changed it meanwhile. */
  function stillPresent({ from, signal }: Attempt): SessionRecord | null {
    const record = session.get();
    if (signal.aborted || record?.refreshToken !== from?.refreshToken) throw aborted();
    return record;
  }

  /** Throws the failure that this tab or another is still backing off from. */
  function checkPause(): void {
    backOff.adoptStored();
    const pause = backOff.pause();
    if (pause && Date.now() < pause.until) throw pause.error;
  }

  async function followOtherTabs(): Promise<void> {
    const wait = (await lock.pauses()).find(({ firmMs, ms }) => (resumed ? firmMs : ms) > 0);
    if (wait) backOff.start(new AuthError('network', 'Renewal failed in another tab, and will be tried again.'), wait);
    checkPause();
  }

  function endRefused(record: SessionRecord, renewal: Renewal, refusal: AuthError): never {
    // A sliding token that will be renewed no more is still good until it runs out.
    if (renewal.needsLiveToken) session.commit({ ...record, serial: record.serial + 1, final: true }, 'refresh');
    else session.end('expired');
    const { message, status, statusText, headers, body, error, description } = refusal;
    throw new AuthError('session_expired', `The session cannot be renewed. ${message}`, {
      status,
      statusText,
      headers,
      body,
      error,
      description,
    });
  }

  async function request(attempt: Attempt, renewal: Renewal): Promise<void> {
    try {
      const credentials = await requestRenewal(options, renewal, attempt.signal, attempt.onOverdue);
      const record = stillPresent(attempt);
      if (record) session.commit(session.renewed(record, credentials, { isProved: !renewal.byCookie }), 'refresh');
      else session.commit({ ...freshRecord(credentials), ...renewal.restores }, 'restore');
    } catch (thrown) {
      const error = toAuthError(thrown);
      const record = stillPresent(attempt);
      if (!isPermanent(error)) {
        await lock.flagPause(backOff.start(error, { firmMs: retryAfterMs(error, record?.clockOffset) }));
        throw error;
      }
      // Finding nobody signed in at start is no failure.
      restoreSettled = true;
      if (record) endRefused(record, renewal, error);
    }
  }

  async function run(attempt: Attempt): Promise<void> {
    try {
      await lock.run(attempt.signal, async () => {
        if (!hasMoved(attempt)) await followOtherTabs();
        // The last holder may have rotated the refresh token without renewing the session.
        const from = session.get();
        const { renewal } = keeperOf(from);
        if (renewal && !hasMoved(attempt)) await request({ ...attempt, from }, renewal);
      });
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (error.code === 'aborted' || core.lifetime.aborted) return;
      session.reload();
      if (!hasMoved(attempt) && backOff.pause()?.error !== error) backOff.start(error);
      events.fail(error);
    } finally {
      resumed = false;
      if (flight?.signal === attempt.signal) flight = undefined;
      alarms.schedule();
    }
  }

  function begin(from: SessionRecord | null): Promise<void> {
    const signal = session.signal();
    const outcome = new Promise<void>((resolve, reject) => {
      run({ from, signal, onOverdue: (error) => reject(events.report(error)) }).then(resolve, reject);
    });
    flight = { signal, outcome };
    return outcome;
  }

  return {
    underWay,
    mayRestore: () => !restoreSettled && Boolean(keeperOf(null).renewal),
    resume() {
      resumed = true;
      backOff.shorten();
    },
    async renew() {
      const from = session.get();
      if (!underWay()) checkPause();
      return underWay() ?? begin(from);
    },
  };
}
