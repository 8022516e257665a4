import { openFirefox } from './browsers/firefox.js';
import { testSamples } from './samples-in-browser.js';

testSamples('Firefox', openFirefox);
