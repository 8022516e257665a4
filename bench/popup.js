import { withApps } from './apps.js';
import { LIBRARIES } from './libraries.js';
import { figuresOf } from './report.js';
import { interleaved, withSpread } from './rounds.js';

export const measurePopup = (browser) =>
  withApps(browser, LIBRARIES, async (apps) => {
    const times = await interleaved(LIBRARIES, { warmUp: 1, rounds: 21 }, (name, round) => {
      // Some libraries look at the popup every 35 ms, so the answer must come at every phase of that.
      apps[name].servers.dwellMs = 100 + ((round * 13) % 35);
      return apps[name].signIn();
    });
    return [
      {
        measure: "Provider's redirect to signed in, by popup",
        target: 'none',
        figures: figuresOf(times, withSpread('ms')),
      },
    ];
  });
