import { waitAtMost } from '../base/waiting.js';

const LONGEST_WAIT_MS = 3000;

/** The time of a reply by its server's clock, in milliseconds. Undefined if the Date header is missing or hidden from scripts. */
export function timeOf({ headers }: { headers?: Headers }): number | undefined {
  const ageMs = Number(headers?.get('age')) * 1000 || 0;
  return Date.parse(headers?.get('date') ?? '') + ageMs || undefined;
}

/** A second opinion on the device's clock. Few other origins show scripts their Date header, but the app's own does. */
export async function timeAtOwnServer(): Promise<number | undefined> {
  let time: number | undefined;
  const ask = async (): Promise<void> => {
    const page = location.origin + location.pathname;
    time = timeOf(await fetch(page, { method: 'HEAD', cache: 'no-store', redirect: 'manual' }));
  };
  await waitAtMost(LONGEST_WAIT_MS, ask());
  return time;
}
