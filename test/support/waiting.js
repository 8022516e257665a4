// Taken now, so that waiting works while a spec has replaced the clock.
const { setTimeout: realTimeout } = globalThis;

export const sleep = (ms) => new Promise((resolve) => realTimeout(resolve, ms));

/** Resolves with the first truthy result of `condition`. */
export async function until(condition, ms = 15_000) {
  for (const deadline = performance.now() + ms; performance.now() < deadline; await sleep(5)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`This never became true: ${condition}`);
}

/** The error that a promise rejects with. */
export function failure(promise) {
  return promise.then(
    (value) => {
      throw new Error(`Expected a failure, got ${JSON.stringify(value)}`);
    },
    (error) => error,
  );
}
