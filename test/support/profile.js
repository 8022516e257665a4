// A browser profile for one test. A new tab's process spends most of a short test on warming up, so the next test gets
// this one's profile and tabs, unless something was done to them that cannot be undone.
import { sharedBrowser } from './shared-browser.js';

/** What leaves nothing behind but storage, which is kept by origin, and what `clean` removes. A route could make up an origin. */
const HARMLESS = new Set(
  `addCookies clearCookies cookies setDefaultTimeout waitForEvent then constructor close
  goto reload url evaluate frames goBack bringToFront isClosed click getAttribute textContent locator getByRole
  getByLabel getByText waitForFunction waitForSelector waitForURL waitForRequest waitForResponse`.split(/\s+/),
);

/** Drawing is a tenth of a page load's work at the usual size. */
const VIEWPORT = { width: 640, height: 480 };

let spare;

async function takeProfile(origin) {
  const offered = spare;
  spare = undefined;
  if (offered && !offered.origins.has(origin)) return offered;
  await offered?.context.close();
  const context = await (await sharedBrowser()).newContext({ viewport: VIEWPORT });
  return { context, idleTabs: [], origins: new Set() };
}

async function blank({ page, devTools }, blankUrl) {
  await page.goto(blankUrl);
  await devTools.send('Page.resetNavigationHistory');
}

const pagesInUse = ({ context, idleTabs }) =>
  context.pages().filter((each) => !idleTabs.some(({ page }) => page === each));

async function clean(profile, usedTabs, blankUrl) {
  const { context, idleTabs } = profile;
  const openTabs = usedTabs.filter(({ page }) => !page.isClosed());
  idleTabs.push(...openTabs.toReversed());
  const popups = pagesInUse(profile);
  await Promise.all([...popups.map((popup) => popup.close()), ...openTabs.map((tab) => blank(tab, blankUrl))]);
  await context.clearCookies();
}

/** Resolves with a `context` that has never been at `origin`, and the function that gives it back. */
export async function borrowProfile(origin, blankUrl) {
  const profile = await takeProfile(origin);
  profile.origins.add(origin);
  const usedTabs = [];
  const undo = [];
  let isSpoilt = false;

  function watched(target, replaced) {
    const methods = {
      ...replaced,
      async addInitScript(...args) {
        const script = await target.addInitScript(...args);
        undo.push(() => script.dispose());
      },
      on(event, listener) {
        target.on(event, listener);
        undo.push(() => target.off(event, listener));
      },
    };
    return new Proxy(target, {
      get(_, name) {
        if (Object.hasOwn(methods, name)) return methods[name];
        if (!HARMLESS.has(name)) isSpoilt = true;
        return typeof target[name] === 'function' ? target[name].bind(target) : target[name];
      },
    });
  }

  async function newTab() {
    const page = await profile.context.newPage();
    return { page, devTools: await profile.context.newCDPSession(page) };
  }

  const context = watched(profile.context, {
    pages: () => pagesInUse(profile),
    async newPage() {
      const tab = profile.idleTabs.pop() ?? (await newTab());
      usedTabs.push(tab);
      return watched(tab.page, { context: () => context });
    },
  });

  async function giveBack() {
    if (isSpoilt || spare) return profile.context.close();
    try {
      await clean(profile, usedTabs, blankUrl);
      await Promise.all(undo.map((step) => step()));
      spare = profile;
    } catch {
      // The test has left a tab on its way elsewhere, and that navigation has won.
      await profile.context.close();
    }
  }
  return { context, giveBack };
}
