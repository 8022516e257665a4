// Runs sequences, one after another, in the same warm tabs and on the same site.
import { ACTIONS } from './actions/index.js';
import { refuseTokens, sendRequest } from './actions/requests.js';
import { closeTab, reload } from './actions/tabs.js';
import { passTime, settle, tick } from './browser/rest.js';
import { openProfile } from './browser/windows.js';
import { isOpenId } from './features.js';
import { dateAt } from './page/clock.js';
import { faultsIn, START_MS } from './checks.js';
import { owedTo } from './judgement.js';
import { staticFiles } from './scripts.js';
import { startModelSite } from './server/site.js';
import { release, TROUBLES } from './server/troubles.js';
import { until } from '../support/waiting.js';
import { appTabs, createWorld, takeNote } from './world.js';

const TABS = 3;
/** No two steps happen at the same time. */
const STEP_MS = 20;
/** Longer than any wait between two tries of a call. */
const RECOVERY_MS = 35_000;

/** Does something, lets the tabs come to rest, and gives the faults. */
async function judged(world, act) {
  world.step += 1;
  await tick(world, STEP_MS);
  await act();
  await settle(world);
  // A page that is still blank gets the rest of its time.
  const blank = appTabs(world).filter(({ view }) => !view.pages?.length);
  const dueAt = Math.max(...blank.map(({ view }) => view.loadedAt + START_MS));
  if (dueAt > world.now) await passTime(world, dueAt - world.now);
  world.planned = undefined;
  if (world.crashes.length) throw world.crashes[0];
  takeNote(world);
  return faultsIn(world);
}

function perform(world, step) {
  const { inTab, run } = ACTIONS[step.action];
  const trouble = TROUBLES.find((name) => step[name]);
  world.planned = trouble && { trouble, call: step[trouble] };
  return inTab ? run(world, world.tabs[step.tab], step) : run(world, step);
}

const owedTabs = (world) => appTabs(world).filter((tab) => tab.view.hasStarted && owedTo(world, tab));

/** What ends every sequence: all troubles pass, and each session that should have lasted must still work. */
function* ending(world) {
  while (world.held.length) yield () => release(world, 0);
  if (world.calls.some(({ trouble }) => trouble)) yield () => passTime(world, RECOVERY_MS);
  // A page keeps its key in memory too.
  const [first] = owedTabs(world);
  if (first && world.mix.dpop && world.mix.storage !== 'memory') yield () => reload(first);
  yield async () => {
    world.isOver = true;
    if (isOpenId(world.mix) || world.mix.session.startsWith('refresh')) refuseTokens(world);
    for (const tab of owedTabs(world)) tab.lastRequest = await sendRequest(world, tab);
  };
}

async function play(world, { next }, steps, onStep) {
  for (let step = next(world); step; step = next(world)) {
    steps.push(step);
    const faults = await judged(world, () => perform(world, step));
    onStep?.(world, step);
    if (faults.length) return faults;
  }
  for (const act of ending(world)) {
    const faults = await judged(world, act);
    onStep?.(world);
    if (faults.length) return faults;
  }
  return [];
}

async function openBrowser(browser, origin) {
  const profile = await openProfile(browser);
  const windows = [];
  for (let number = 0; number <= TABS; number += 1) {
    const window = { ...(await profile.newWindow()), agent: `tab ${number}` };
    await window.send('Emulation.setUserAgentOverride', { userAgent: window.agent });
    windows.push(window);
  }
  const spareWindow = windows.pop();
  await spareWindow.go(`${origin}/blank`);
  await until(() => spareWindow.run(() => Boolean(window.probe)), 60_000);
  return { profile, windows, spareWindow };
}

async function cleanUp(world) {
  const { profile, spareWindow, origin } = world;
  await Promise.all(world.tabs.filter(({ isOpen }) => isOpen).map((tab) => closeTab(world, tab)));
  if (world.mix.flow === 'popup') await profile.closePopups();
  const storageTypes = `local_storage${world.mix.dpop ? ',indexeddb' : ''}`;
  await spareWindow.send('Storage.clearDataForOrigin', { origin, storageTypes });
  await profile.clearCookies();
}

/** Starts the site and the tabs, for the plugin as it is or as a `release` had it. */
export async function startModel(browser, { release: version } = {}) {
  const site = await startModelSite(await staticFiles(version));
  let stage;

  return {
    /** Resolves with the mix, the steps that were done, and the faults of the step that first had any. */
    async run(sequence, onStep) {
      stage ??= await openBrowser(browser, site.origin);
      const RealDate = Date;
      const world = Object.assign(createWorld(sequence.mix, stage.windows, Date.now()), stage, { origin: site.origin });
      const outcome = { mix: sequence.mix, steps: [], faults: [] };
      globalThis.Date = dateAt(() => world.now);
      site.serve(world);
      try {
        outcome.faults = await play(world, sequence, outcome.steps, onStep);
        await cleanUp(world);
      } catch (error) {
        outcome.error = error.stack;
        await stage.profile.close();
        stage = undefined;
      } finally {
        globalThis.Date = RealDate;
        for (const { call } of world.held) call.request.socket.destroy();
      }
      return outcome;
    },
    async close() {
      await stage?.profile.close();
      site.close();
    },
  };
}
