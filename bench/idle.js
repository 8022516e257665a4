// What idle logout costs while the user types and moves the mouse without a pause.
import { sleep } from '../test/support/waiting.js';
import { withApps } from './apps.js';
import { OURS } from './libraries.js';

const APP = 'aurelia-signin-idle';
const INPUT_SECONDS = 16;

function recordWrites() {
  const { setItem } = Storage.prototype;
  window.writtenAt = [];
  Storage.prototype.setItem = function record(...args) {
    window.writtenAt.push(Date.now());
    setItem.apply(this, args);
  };
}

export const measureIdle = (browser) =>
  withApps(browser, [APP], async ({ [APP]: { page, checkSignedIn } }) => {
    // The popup's own timers end first.
    await page.reload();
    await page.evaluate(() => window.started);
    await page.evaluate(recordWrites);
    let timers = 0;
    let inputs = 0;
    for (const end = Date.now() + INPUT_SECONDS * 1000; Date.now() < end; inputs += 2) {
      await page.mouse.move(inputs % 200, 10);
      await page.keyboard.press('a');
      timers = Math.max(timers, await page.evaluate(() => window.probe.timers().pending));
      await sleep(10);
    }
    await checkSignedIn();
    const times = await page.evaluate(() => window.writtenAt);
    const shortestGapMs = Math.min(...times.slice(1).map((time, index) => time - times[index]));
    return [
      {
        measure: `Idle logout under ${INPUT_SECONDS} s of constant input: timers / storage writes / shortest gap`,
        target: 'one timer, one write in 5 s at most',
        figures: { [OURS]: `${timers} / ${times.length} / ${(shortestGapMs / 1000).toFixed(1)} s` },
        met: timers === 1 && times.length > 1 && shortestGapMs >= 5000,
      },
    ];
  });
