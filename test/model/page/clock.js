// The one clock of the tabs and the server. It stands still until a sequence moves it, so nothing depends on speed.

/** A Date that tells the time that `now` gives. */
export function dateAt(now) {
  return class extends Date {
    constructor(...args) {
      super(...(args.length ? args : [now()]));
    }
    static now() {
      return now();
    }
  };
}

/** Replaces the page's time and timers. `soon(action)` runs a timer that has no delay. */
export function installClock(start, soon) {
  const timers = new Map();
  let now = start;
  let serial = 0;

  function ring(id) {
    const timer = timers.get(id);
    if (timer?.every) timer.at = now + timer.every;
    else timers.delete(id);
    timer?.action();
  }

  function add(action, ms, every) {
    const id = (serial += 1);
    timers.set(id, { action, at: now + (ms || 0), every });
    if (!(ms > 0) && !every) soon(() => ring(id));
    return id;
  }

  window.Date = dateAt(() => now);
  performance.now = () => now - start;
  window.setTimeout = (action, ms, ...args) => add(() => action(...args), ms);
  window.setInterval = (action, ms) => add(action, ms, ms || 1);
  window.clearTimeout = window.clearInterval = (id) => void timers.delete(id);

  return {
    moveTo(time) {
      now = time;
      const due = [...timers].filter(([, { at }]) => at <= now).sort(([, a], [, b]) => a.at - b.at);
      for (const [id] of due) soon(() => ring(id));
    },
    /** An interval only rings when the time moves anyway. */
    nextTimerAt: () => Math.min(...[...timers.values()].flatMap(({ at, every }) => (every ? [] : at)), 2 ** 52),
  };
}
