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
export const LOOPBACK_ONLY = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];

export const isRoot = process.getuid?.() === 0;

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

export function launchBrowser(args = []) {
  return chromium.launch({ executablePath: findBrowser(), args: [...LOOPBACK_ONLY, ...args] });
}

/**
 * For tests that each open a fresh profile. Chromium's headless shell is the same engine with no browser window around
 * it, and opens a profile for a third of the work. Where it is missing, or CHROME_BIN is set, this is `launchBrowser`.
 */
export function launchLightBrowser() {
  const shell = !process.env.CHROME_BIN && firstExisting(onPath(HEADLESS_SHELLS));
  return shell ? chromium.launch({ executablePath: shell, args: LOOPBACK_ONLY }) : launchBrowser();
}
