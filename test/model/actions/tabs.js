// What a user does with tabs and the browser.
import { lookAt } from '../browser/rest.js';
import { appTabs, openTab } from '../world.js';
import { AT_START, EITHER, hasUsersPage, isInApp, mayEnd, ROUTES } from './parts.js';
import { TIME } from './time.js';

export async function closeTab(world, tab) {
  tab.isOpen = false;
  await tab.window.go(`${world.origin}/blank`);
  await lookAt(tab.window);
  await tab.window.run(() => sessionStorage.clear());
}

async function open(world, number, route) {
  await openTab(world, number).window.go(`${world.origin}/#/${route}`);
}

export function reload(tab) {
  tab.wanted = tab.view.route;
  return tab.window.run(() => location.reload());
}

export const TABS = {
  open: {
    weight: (world) => (appTabs(world).length < 2 ? 14 : 2),
    inTab: (world, tab) => tab === world.tabs.find(({ isOpen }) => !isOpen),
    choices: { route: ROUTES },
    calls: AT_START,
    run: (world, tab, { route }) => open(world, tab.number, route),
  },
  close: { weight: 1, inTab: (_, { isOpen }) => isOpen, run: closeTab },
  reload: { weight: 4, inTab: isInApp, calls: AT_START, run: (_, tab) => reload(tab) },
  go: {
    weight: 3,
    inTab: hasUsersPage,
    choices: { route: ROUTES },
    run: (_, { window }, { route }) => window.run((to) => void window.app.go(to), route),
  },
  // The browser is closed, and the next visitor opens the app, maybe much later.
  restart: {
    weight: 2,
    when: ({ sessions }) => sessions.length,
    choices: { route: ROUTES, keepsCookies: EITHER, later: EITHER },
    calls: AT_START,
    async run(world, { route, keepsCookies, later }) {
      for (const tab of world.tabs.filter(({ isOpen }) => isOpen)) await closeTab(world, tab);
      await world.profile.closePopups();
      if (!keepsCookies) await world.profile.clearCookies();
      mayEnd(world.sessions);
      if (later && world.mix.idle) await TIME.idle.run(world);
      world.restartedAt = world.step;
      await open(world, 0, route);
    },
  },
};
