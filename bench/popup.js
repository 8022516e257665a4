import { withApps } from './apps.js';
import { LIBRARIES, OURS } from './libraries.js';
import { figuresOf } from './report.js';
import { interleaved, withSpread } from './rounds.js';

export const measurePopup = (browser) =>
  withApps(browser, LIBRARIES, async (apps) => {
    const times = await interleaved(LIBRARIES, { warmUp: 1, rounds: 21 }, (name, round) => {
      // Some libraries look at the popup every 35 ms, so the answer must come at every phase of that.
      apps[name].servers.dwellMs = 100 + ((round * 13) % 35);
      return apps[name].signIn();
    });
    const ratio = times[OURS].median / times['aurelia-auth'].median;
    return [
      {
        measure: "Provider's redirect to signed in, by popup",
        target: 'no slower than aurelia-auth',
        figures: figuresOf(times, withSpread('ms')),
        met: ratio <= 1,
        ratio,
      },
    ];
  });
