import { sleep } from '../test/support/waiting.js';

/** Under a byte for each operation of the growth benchmark. */
export const FLAT_BYTES = 100_000;

export async function footprint(devTools) {
  // The browser lets go of finished requests and responses over several collections.
  for (let pass = 0; pass < 8; pass += 1) {
    await sleep(250);
    await devTools.send('HeapProfiler.collectGarbage');
  }
  // The JavaScript heap alone: the browser's own swings widely from one collection to the next.
  const { usedSize } = await devTools.send('Runtime.getHeapUsage');
  const { jsEventListeners } = await devTools.send('Memory.getDOMCounters');
  return { bytes: usedSize, listeners: jsEventListeners };
}
