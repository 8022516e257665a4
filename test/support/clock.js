import { sleep } from './waiting.js';

/** Replaces timers and Date for one spec. Call it in a spec or beforeEach, and `uninstall` in afterEach. */
export function fakeClock() {
  const clock = jasmine.clock().install();
  clock.mockDate(new Date());

  /** Lets what is under way in the browser (bodies, locks, messages) come to rest. */
  async function settle() {
    for (let turn = 0; turn < 3; turn += 1) {
      await navigator.locks.query();
      await sleep(2);
      clock.tick(0);
    }
  }

  return {
    settle,
    async pass(ms) {
      await settle();
      clock.tick(ms);
      await settle();
    },
    /** Moves the time on with no timer firing, as a sleeping device does. */
    sleep: (ms) => clock.mockDate(new Date(Date.now() + ms)),
    uninstall() {
      // Locks that are held for a time would otherwise outlive the spec.
      clock.tick(3_600_000);
      clock.uninstall();
    },
  };
}

/** Gives the function that moves the date on, for the rest of the spec. Timers stay real, as a router needs them. */
export function moveDate() {
  const { now } = Date;
  let ahead = 0;
  spyOn(Date, 'now').and.callFake(() => now() + ahead);
  return (ms) => (ahead += ms);
}

/**
 * Moves the date past the token's end for the rest of the spec, with no timer firing.
 * Waiting out a short token instead would race with the renewal that any guard or timer starts.
 */
export function expireToken(auth) {
  const ahead = auth.getExpiresAt() - Date.now() + 1000;
  moveDate()(ahead);
}
