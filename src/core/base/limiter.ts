import { isObject, parseJson } from './json.js';

/** No rule looks further back than this many failures. */
const REMEMBERED_FAILURES = 8;

/** Until when a key is held back, given the times of its failures, the latest last. */
export type LimitRule = (failures: number[]) => number;

/** Holds back what keeps failing, key by key, so that nothing is tried in a loop. */
export interface Limiter {
  fail(key: string): void;
  holdsBack(key: string): boolean;
  /** Forgets the failures of a key, or of all. */
  clear(key?: string): void;
}

/** Where a limiter keeps its failures, if they must outlive the page. */
interface Memory {
  get(): string | null;
  set(value?: string): unknown;
}

/** The rule for tries that did not help: after `count` of them in 30 s, no more. */
export function futileAfter(count: number): LimitRule {
  return (failures) => (failures.at(-count) ?? -Infinity) + 30_000;
}

export function createLimiter(rule: LimitRule, memory?: Memory): Limiter {
  let own: string | undefined;
  const { get, set } = memory ?? { get: () => own, set: (value?: string) => (own = value) };

  function all(): Record<string, unknown> {
    const parsed = parseJson(get());
    return isObject(parsed) ? parsed : {};
  }
  const failuresOf = (key: string): number[] => [all()[key] ?? []].flat().map(Number);

  return {
    fail: (key) =>
      set(JSON.stringify({ ...all(), [key]: [...failuresOf(key), Date.now()].slice(-REMEMBERED_FAILURES) })),
    holdsBack: (key) => Date.now() < rule(failuresOf(key)),
    clear: (key) => set(key === undefined ? undefined : JSON.stringify({ ...all(), [key]: undefined })),
  };
}
