// Finds the Chromium that the tests run in, and installs one where there is none.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { root } from './project.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

/** Keeps the browser from calling any host but this machine. */
const LOOPBACK_ONLY = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];

const isRoot = process.getuid?.() === 0;

const onPath = (commands) =>
  (process.env.PATH ?? '').split(path.delimiter).flatMap((folder) => commands.map((name) => path.join(folder, name)));
const firstExisting = (files) => files.find((file) => fs.existsSync(file));
const installed = () => firstExisting([...onPath(COMMANDS), ...USUAL_PLACES, chromium.executablePath()]);

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0;

function install() {
  console.log('No Chrome or Chromium was found. Installing one...');
  if (isRoot && succeeds('apt-get', 'update', '-qq')) {
    // One at a time, since not every distribution has both.
    for (const name of ['chromium', 'chromium-headless-shell'])
      succeeds('apt-get', 'install', '-y', '-qq', '--no-install-recommends', name);
  }
  if (!installed())
    succeeds(
      process.execPath,
      path.join(root, 'node_modules/playwright-core/cli.js'),
      'install',
      '--no-shell',
      'chromium',
    );
  return installed();
}

/** The browser's executable: CHROME_BIN, else one already installed, else a newly installed one. */
export function findBrowser() {
  const chosen = process.env.CHROME_BIN;
  if (chosen && !fs.existsSync(chosen)) throw new Error(`CHROME_BIN names ${chosen}, which does not exist.`);
  const browser = chosen || installed() || install();
  if (!browser)
    throw new Error('No browser could be installed. Install Chrome or Chromium, or set CHROME_BIN to its executable.');
  return browser;
}

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: LOOPBACK_ONLY });
}

/** The same engine with no browser window around it, which opens a tab for a third of the work. CHROME_BIN goes first. */
const headlessShell = () => !process.env.CHROME_BIN && firstExisting(onPath(HEADLESS_SHELLS));

/** Chromium reads one such list, so this repeats what Playwright's own has for the headless shell. */
const FEATURES_OFF = [
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'PaintHolding',
  // A tab then keeps its frame from page to page, and finds a script among those that it has compiled.
  'BackForwardCache',
  'ProactivelySwapBrowsingInstance',
  'RenderDocument',
  'ScriptStreaming',
];

/** Less work for each page load. Every tab still has a process of its own. */
const LIGHT_SHELL = [
  `--disable-features=${FEATURES_OFF}`,
  '--enable-features=NetworkServiceInProcess2',
  '--v8-cache-options=none',
  '--disable-gpu',
  '--in-process-gpu',
];

/** For tests that load many pages. */
export function launchLightBrowser() {
  const shell = headlessShell();
  return shell ? chromium.launch({ executablePath: shell, args: [...LOOPBACK_ONLY, ...LIGHT_SHELL] }) : launchBrowser();
}
