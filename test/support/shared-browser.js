// The one browser of a test process. Each test opens a profile of its own in it.
import { launchLightBrowser } from '../../scripts/browser.js';

let browser;

export const sharedBrowser = () => (browser ??= launchLightBrowser());

export const closeSharedBrowser = async () => (await browser)?.close();
