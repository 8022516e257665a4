import { waitAtMost } from '../waiting.js';

const LONGEST_WAIT_MS = 3000;

/** The time of a reply by its server's clock, in seconds. NaN if the Date header is missing or hidden from scripts. */
export function timeOf({ headers }: Response): number {
  return Date.parse(headers.get('date') ?? '') / 1000;
}

/** A second opinion on the device's clock, or NaN. Few providers show scripts their Date header, but the app's own server does. */
export async function timeAtOwnServer(): Promise<number> {
  let time = NaN;
  const ask = async (): Promise<void> => {
    time = timeOf(
      await fetch(location.origin + location.pathname, { method: 'HEAD', cache: 'no-store', redirect: 'manual' }),
    );
  };
  await waitAtMost(LONGEST_WAIT_MS, ask());
  return time;
}
