// A browser window under WebDriver. Playwright is of no use here: it drives only its own builds of WebKit and Firefox.
import { sleep } from '../../support/waiting.js';

export const WAIT_MS = 60_000;
const ENTER_KEY = '\uE007';

export const driverError = (command, { error, message }) =>
  Object.assign(new Error(`${command}: ${error}. ${message}`), { code: error });

/** Resolves with the first truthy result, or with undefined when time is up. It asks seldom, since a command is costly. */
async function poll(read) {
  for (const deadline = performance.now() + WAIT_MS; performance.now() < deadline; await sleep(100)) {
    const result = await read();
    if (result) return result;
  }
  return undefined;
}

/** `send(command, parameters)` carries one WebDriver command, by its name in the standard. Elements are named by XPath. */
export function webDriverPage(send) {
  const run = (action) => send('ExecuteScript', { script: `return (${action})();`, args: [] });
  const failure = async (message) =>
    new Error(`${message} The window shows ${await run(() => `${location.pathname}:\n${document.body.innerText}`)}`);
  const windows = () => send('GetWindowHandles');

  async function find(xpath) {
    const element = await poll(async () => (await send('FindElements', { using: 'xpath', value: xpath }))[0]);
    if (!element) throw await failure(`Nothing matches ${xpath}.`);
    return Object.values(element)[0];
  }

  const page = {
    run,
    goto: (url) => send('Navigate', { url }),
    reload: () => send('Refresh'),
    waitFor: find,
    async click(xpath) {
      const id = await find(xpath);
      // A click goes to a point, and a stylesheet that is still loading would move the element away from it.
      await poll(() => run(() => document.readyState === 'complete'));
      return send('ElementClick', { id });
    },
    type: async (xpath, text) => send('ElementSendKeys', { id: await find(xpath), text }),
    pressEnter: (xpath) => page.type(xpath, ENTER_KEY),

    /** Clicks `opener` here and `choice` in the popup, and waits until that has closed. */
    async answerPopup(opener, choice) {
      const [own] = await windows();
      await page.click(opener);
      const popup = await poll(async () => (await windows()).find((handle) => handle !== own));
      if (!popup) throw await failure(`${opener} opened no popup.`);
      await send('SwitchToWindow', { handle: popup });
      await page.click(choice).catch((error) => {
        // The popup may be gone before the click is acknowledged.
        if (error.code !== 'no such window') throw error;
      });
      if (!(await poll(async () => !(await windows()).includes(popup)))) throw await failure('The popup stayed open.');
      await send('SwitchToWindow', { handle: own });
    },
  };
  return page;
}
