// The windows of one browser profile, driven over the DevTools protocol. Playwright's pages follow every request and
// frame, which costs more than the app itself.
const LIMIT_MS = 60_000;
const DOCUMENT_WAS_LEFT = /context was destroyed|navigated or closed|Cannot find (default execution )?context/i;

export async function openProfile(browser) {
  const devTools = await browser.newBrowserCDPSession();
  const { browserContextId } = await devTools.send('Target.createBrowserContext');
  const waiting = new Map();
  const own = new Set();
  let serial = 0;

  devTools.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, ...answer } = JSON.parse(message);
    waiting.get(id)?.(answer);
  });

  function ask(sessionId, method, params) {
    const id = (serial += 1);
    return new Promise((resolve, reject) => {
      const late = () => reject(new Error(`A tab did not answer: ${params.expression ?? method}`));
      const timer = setTimeout(late, LIMIT_MS).unref();
      waiting.set(id, ({ result, error }) => {
        clearTimeout(timer);
        waiting.delete(id);
        if (error) reject(new Error(error.message));
        else resolve(result);
      });
      const message = JSON.stringify({ id, method, params });
      devTools.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    });
  }

  async function newWindow() {
    const blank = { url: 'about:blank', browserContextId, width: 200, height: 150 };
    const { targetId } = await devTools.send('Target.createTarget', blank);
    const { sessionId } = await devTools.send('Target.attachToTarget', { targetId });
    own.add(targetId);
    const send = (method, params = {}) => ask(sessionId, method, params);

    /** Resolves with the result of `action(...args)` in the page, or with undefined if the page is left first. */
    async function run(action, ...args) {
      const expression = `(${action})(...${JSON.stringify(args)})`;
      try {
        const how = { awaitPromise: true, returnByValue: true };
        const { result, exceptionDetails } = await send('Runtime.evaluate', { expression, ...how });
        if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
        return result.value;
      } catch (error) {
        if (DOCUMENT_WAS_LEFT.test(error.message)) return undefined;
        throw error;
      }
    }
    return { send, run, go: (url) => send('Page.navigate', { url }) };
  }

  return {
    newWindow,
    async closePopups() {
      const { targetInfos } = await devTools.send('Target.getTargets');
      const popups = targetInfos.filter(
        (each) => each.browserContextId === browserContextId && each.type === 'page' && !own.has(each.targetId),
      );
      // One may be closing by itself.
      await Promise.allSettled(popups.map(({ targetId }) => devTools.send('Target.closeTarget', { targetId })));
    },
    clearCookies: () => devTools.send('Storage.clearCookies', { browserContextId }),
    async close() {
      await devTools.send('Target.disposeBrowserContext', { browserContextId });
      await devTools.detach();
    },
  };
}
