export const FAILURE_REASONS = [
  'wrong_credentials',
  'locked',
  'unverified',
  'rate_limited',
  'wrong_code',
  'dead_link',
  'invalid_input',
  'confirm_identity',
] as const;

/** Why a backend has said no. The list may grow. */
export type FailureReason = (typeof FAILURE_REASONS)[number];

export const reasonNamed = (name: unknown): FailureReason | undefined =>
  FAILURE_REASONS.find((reason) => reason === name);

/** What a backend's refusal means, as `readFailure` gives it. */
export interface Failure {
  reason?: FailureReason;
  /** The backend's complaints about each field, by the field's key. */
  fields?: Record<string, string[]>;
  /** A sentence for the user. */
  message?: string;
}

const meanings = new WeakMap<object, () => Failure>();

/** Ties a meaning to a reply. It is read once, and only if the reply turns out to be a failure. */
export function defineMeaning(response: object, read: () => Failure): void {
  let failure: Failure | undefined;
  meanings.set(response, () => (failure ??= read()));
}

/** What a reply to one of the plugin's own calls means, as a failure. Undefined for any other reply. */
export function meaningOf(response: object): Failure | undefined {
  return meanings.get(response)?.();
}
