// Knows what a page has under way, so that a sequence can wait until it is at rest, and never has to sleep.
const { setTimeout: realTimeout } = window;
const NEWS = 'model-news';
/** How long a page that was leaving must stay, after a change of its route, to count as staying. */
const STAYS_AFTER_MS = 1000;

const realDelay = (ms) => new Promise((resolve) => realTimeout(resolve, ms));
const nextTask = () => scheduler.postTask(() => {}, { priority: 'background' });

function wrap(owner, name, wrapper) {
  const original = owner[name];
  owner[name] = function (...args) {
    return wrapper.call(this, (...given) => original.apply(this, given), ...args);
  };
}

/** `id` names this document. With `hangingDatabase`, IndexedDB never answers. */
export function watchActivity({ id, hangingDatabase }) {
  const underWay = new Set();
  const held = new Set();
  const heard = new Set();
  const locks = { held: 0, waiting: 0 };
  const popups = [];
  let changes = 0;
  let serial = 0;
  /** Whether other tabs may have something to hear of. The last document of this tab may have left some. */
  let hasNews = true;
  let wake;

  function changed() {
    changes += 1;
    wake?.();
  }

  function begin(key = {}) {
    underWay.add(key);
    return () => {
      held.delete(key);
      underWay.delete(key);
      changed();
    };
  }

  function follow(promise, key) {
    const end = begin(key);
    promise.then(end, end);
    return promise;
  }

  function followEvents(target, ...names) {
    const end = begin();
    for (const name of names) target.addEventListener(name, end);
    return target;
  }

  wrap(window, 'fetch', (send, input, init) => {
    const request = new Request(input, init);
    const call = `${id}.${(serial += 1)}`;
    request.headers.set('x-call', call);
    return follow(send(request), call);
  });
  for (const owner of [Request.prototype, Response.prototype])
    for (const name of ['text', 'json', 'blob', 'arrayBuffer']) wrap(owner, name, (read) => follow(read()));
  for (const name of ['digest', 'sign', 'generateKey', 'exportKey', 'importKey'])
    wrap(SubtleCrypto.prototype, name, (run, ...args) => follow(run(...args)));
  wrap(IDBFactory.prototype, 'open', (open, ...args) =>
    hangingDatabase ? new EventTarget() : followEvents(open(...args), 'success', 'error'),
  );
  wrap(IDBDatabase.prototype, 'transaction', (open, ...args) => followEvents(open(...args), 'complete', 'abort'));

  // A mark goes the same two ways as the plugin's news, and behind them.
  const channel = new BroadcastChannel(NEWS);
  const [post, store] = [channel.postMessage.bind(channel), localStorage.setItem.bind(localStorage)];
  channel.onmessage = ({ data }) => changed(heard.add(`posted ${data}`));
  addEventListener('storage', (event) => {
    if (event.key !== NEWS) return;
    event.stopImmediatePropagation();
    changed(heard.add(`stored ${event.newValue}`));
  });
  function telling(tell, ...args) {
    hasNews ||= this !== sessionStorage;
    return tell(...args);
  }
  wrap(BroadcastChannel.prototype, 'postMessage', telling);
  for (const name of ['setItem', 'removeItem']) wrap(Storage.prototype, name, telling);

  const queryLocks = navigator.locks.query.bind(navigator.locks);
  let hasUsedLocks = false;
  wrap(LockManager.prototype, 'query', (query) => follow(query()));
  wrap(LockManager.prototype, 'request', (request, ...args) => {
    const work = args.pop();
    let state;
    function become(next) {
      if (state) locks[state] -= 1;
      if (next) locks[next] += 1;
      state = next;
      changed((hasNews = hasUsedLocks = true));
    }
    become('waiting');
    return request(...args, (lock) => (become('held'), work(lock))).finally(() => become());
  });

  let leaving;
  navigation.addEventListener('navigate', ({ destination }) => {
    // The browser may or may not give up the visit for a later change of the route.
    if (destination.sameDocument) return void (leaving && realDelay(STAYS_AFTER_MS).then(leaving));
    leaving = begin();
  });

  wrap(window, 'open', (open, ...args) => {
    const popup = { window: open(...args), isBlank: true };
    popup.window.addEventListener('beforeunload', () => (popup.isBlank = false));
    popups.push(popup);
    return popup.window;
  });
  const isMoving = ({ window, isBlank }) => !window.closed && !isBlank && !window.waitsForUser;

  if (document.readyState !== 'complete') followEvents(window, 'load');

  async function comeToRest(marks) {
    const isHeard = (mark) => heard.has(`posted ${mark}`) && heard.has(`stored ${mark}`);
    for (let before; before !== changes;) {
      while (underWay.size || !marks.every(isHeard)) await new Promise((resolve) => (wake = resolve));
      before = changes;
      if (hasUsedLocks) await queryLocks();
      hasUsedLocks = false;
      await nextTask();
      if (popups.some(isMoving)) changed(await realDelay(8));
      if (underWay.size) changed();
    }
  }

  return {
    soon: (action) => void follow(scheduler.postTask(action)).catch(reportError),
    /** The server keeps this call waiting, or lets it go on. */
    holds: (call) => void (underWay.delete(call) && changed(held.add(call))),
    resumes: (call) => void (held.delete(call) && underWay.add(call)),
    openPopup: () => popups.findLast(({ window }) => !window.closed && window.waitsForUser)?.window,
    /** Waits until nothing is under way, and the `marks` of other tabs have come. Gives a mark for them, if there is news. */
    async rest(marks, owesMark) {
      await comeToRest(marks);
      const browser = locks.waiting ? await queryLocks() : undefined;
      const mark = hasNews || owesMark ? `${id}.${(serial += 1)}` : undefined;
      if (mark) {
        post(mark);
        store(NEWS, mark);
      }
      hasNews = false;
      return {
        mark,
        locks: { ...locks, heldInBrowser: browser?.held.length, waitingInBrowser: browser?.pending.length },
      };
    },
  };
}
