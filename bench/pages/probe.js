// Runs ahead of each app. It counts timers, and can move the clock.
(() => {
  const pending = new Set();
  let fired = 0;

  for (const [start, stop, repeats] of [
    ['setTimeout', 'clearTimeout'],
    ['setInterval', 'clearInterval', true],
    ['requestAnimationFrame', 'cancelAnimationFrame'],
  ]) {
    const [realStart, realStop] = [window[start], window[stop]];
    // Timeouts and intervals share their ids, and either function clears both.
    const keyOf = (id) => (start === 'requestAnimationFrame' ? -id : id);
    window[start] = (action, ...rest) => {
      const id = realStart(
        (...args) => {
          fired += 1;
          if (!repeats) pending.delete(keyOf(id));
          action(...args);
        },
        ...rest,
      );
      pending.add(keyOf(id));
      return id;
    };
    window[stop] = (id) => {
      pending.delete(keyOf(id));
      realStop(id);
    };
  }

  const RealDate = Date;
  function skipTo(ms) {
    const now = () => RealDate.now() + ms;
    window.Date = class extends RealDate {
      static now = now;
      constructor(...args) {
        super(...(args.length ? args : [now()]));
      }
    };
  }
  // The timed pages keep the browser's own Date.
  if (window.setup.skippedMs) skipTo(window.setup.skippedMs);

  window.probe = { skipTo, timers: () => ({ pending: pending.size, fired }) };
})();
