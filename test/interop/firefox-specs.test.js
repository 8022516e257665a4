import { openFirefox } from './browsers/firefox.js';
import { testSpecs } from './specs-in-browser.js';

testSpecs('Firefox', openFirefox);
