import { aborted, AuthError, toAuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import { sleep, withTimeLimit } from '../waiting.js';
import { renewedRecord, type SessionRecord } from './record.js';
import { backOffMs, isRefusal, retryAfterMs } from './refusal.js';
import { renewalMethod } from './renewal-method.js';
import type { Session } from './session.js';
import type { TokenSource } from './token-source.js';
import { createTurns } from './turns.js';

/** How long a token stays marked as spent, and how long a tab that finds the mark waits for the new one. */
const SPENT_NOTE_MS = 30_000;
const CATCH_UP_MS = 5000;
const CATCH_UP_STEP_MS = 10;

/** The wait after a failure that may pass. */
interface Pause {
  error: AuthError;
  until: number;
  /** The part of the wait that the server asked for, which coming online does not cut short. */
  firmUntil: number;
  failures: number;
}

/** Renews the session, or restores one after a reload, with one request for all callers and tabs. */
export interface Renewal {
  renew(): Promise<void>;
  /** Whether there is no session yet, but a cookie or a provider may hold one. */
  mayRestore(): boolean;
  /** No attempt is made before this time. */
  pausedUntil(): number;
  /** Ends the back-off, for when the network has come back or the options have changed. */
  resume(): void;
}

const versionOf = (record: SessionRecord | null): string => (record ? `${record.id}:${record.serial}:` : 'restore:');

export function createRenewal(context: Context, session: Session, source: TokenSource): Renewal {
  const { options, events } = context;
  const turns = createTurns(context);
  let flight: { signal: AbortSignal; done: Promise<void> } | undefined;
  let pause: Pause | undefined;
  let resumed = false;
  let restoreSettled = false;

  session.watch(() => {
    pause = undefined;
    restoreSettled = true;
  });

  function startPause(error: AuthError, firmMs = 0, ms = backOffMs(pause?.failures ?? 0)): Pause {
    const now = Date.now();
    return (pause = {
      error,
      until: now + Math.max(ms, firmMs),
      firmUntil: now + firmMs,
      failures: (pause?.failures ?? 0) + 1,
    });
  }

  /** Takes on what the tab before this one found out. Tells whether that leaves nothing to do. */
  async function followOtherTabs(from: SessionRecord | null, hasMoved: () => boolean): Promise<boolean> {
    const notes = await turns.notes(versionOf(from));
    if (notes.includes('spent')) {
      for (const deadline = Date.now() + CATCH_UP_MS; !hasMoved(); await sleep(CATCH_UP_STEP_MS)) {
        if (Date.now() > deadline)
          throw new AuthError('timeout', 'Another tab renewed the session, but its tokens have not reached this one.');
      }
    }
    if (hasMoved()) return true;
    for (const note of notes) {
      const [firmMs = 0, ms = 0] = note.split(':').map((time) => Number(time) - Date.now());
      if ((resumed ? firmMs : ms) > 0)
        throw startPause(
          new AuthError('network', 'Renewal failed in another tab, and will be tried again.'),
          firmMs,
          ms,
        ).error;
    }
    return false;
  }

  async function request(from: SessionRecord | null, signal: AbortSignal): Promise<void> {
    const markSpent = async (): Promise<void> =>
      from ? turns.leaveNote(`${versionOf(from)}spent`, SPENT_NOTE_MS) : undefined;
    /** The session now, if the reply is still for it. Linking an account may have changed it meanwhile. */
    const present = (): SessionRecord | null => {
      const record = session.get();
      if (signal.aborted || record?.refreshToken !== from?.refreshToken) throw aborted();
      return record;
    };
    try {
      if (from) {
        const tokens = await source.renew(from, signal);
        session.commit(renewedRecord(present() ?? from, tokens), 'refresh');
      } else {
        const record = await source.restore(signal);
        present();
        session.commit(record, 'restore');
      }
    } catch (thrown) {
      const error = toAuthError(thrown);
      const record = present();
      if (!isRefusal(error)) {
        const { until, firmUntil } = startPause(error, retryAfterMs(error));
        await turns.leaveNote(`${versionOf(from)}${firmUntil}:${until}`, until - Date.now());
        throw error;
      }
      restoreSettled = true;
      // Finding nobody signed in at start is no failure.
      if (!record) return;
      // A sliding token that will be renewed no more is still good until it runs out.
      if (renewalMethod(record, options) === 'accessToken')
        session.commit({ ...record, serial: record.serial + 1, final: true }, 'refresh');
      else session.end('expired');
      await markSpent();
      const { status, headers, body, description } = error;
      throw new AuthError('session_expired', `The session cannot be renewed. ${error.message}`, {
        status,
        headers,
        body,
        description,
        error: error.error,
      });
    }
    await markSpent();
  }

  async function attempt(from: SessionRecord | null, signal: AbortSignal): Promise<void> {
    const hasMoved = (): boolean => {
      session.reload();
      return signal.aborted || versionOf(session.get()) !== versionOf(from);
    };
    try {
      // The limit is on the wait for the turn: the request has its own, and may itself end the session.
      let turn: Promise<void> | undefined;
      await withTimeLimit(
        options,
        'requestTimeoutSeconds',
        'The tab that is renewing the session',
        [signal],
        (waiting) =>
          new Promise<void>((granted, failed) => {
            turn = turns.take(waiting, async () => {
              granted();
              if (!(await followOtherTabs(from, hasMoved))) await request(from, signal);
            });
            turn.catch(failed);
          }),
      );
      await turn;
    } catch (thrown) {
      const error = toAuthError(thrown);
      if (error.code === 'aborted') return;
      if (!hasMoved() && pause?.error !== error) startPause(error);
      events.fail(error);
    } finally {
      resumed = false;
      if (flight?.signal === signal) flight = undefined;
    }
  }

  return {
    mayRestore: () => !restoreSettled && source.canRestore(),
    pausedUntil: () => pause?.until ?? 0,
    resume() {
      resumed = true;
      if (pause) pause.until = pause.firmUntil;
    },
    renew() {
      const from = session.get();
      const signal = session.signal();
      if (flight?.signal === signal) return flight.done;
      if (pause && Date.now() < pause.until) return Promise.reject(pause.error);
      flight = { signal, done: attempt(from, signal) };
      return flight.done;
    },
  };
}
