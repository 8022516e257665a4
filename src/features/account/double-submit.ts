import type { Signals } from './step.js';

/** Starts a call, unless the same one is under way: then it gives that one's outcome. */
export type SubmitOnce = (
  what: unknown[],
  signal: AbortSignal | undefined,
  call: () => Promise<unknown>,
) => Promise<unknown>;

/**
 * A code or a link works once, so the second request of a double click would fail, and hide the success of the first.
 * `cancellers` gives the signals that cancel a call which has just begun. A cancelled call is not joined.
 */
export function createSubmitOnce(cancellers: () => Signals): SubmitOnce {
  const underWay = new Set<{ key: string; signals: Signals; outcome: Promise<unknown> }>();

  return (what, signal, call) => {
    const key = JSON.stringify(what);
    const same = [...underWay].find((each) => each.key === key && !each.signals.some((one) => one?.aborted));
    if (same) return same.outcome;
    const outcome = call().finally(() => underWay.delete(entry));
    const entry = { key, outcome, signals: [signal, ...cancellers()] };
    underWay.add(entry);
    return outcome;
  };
}
