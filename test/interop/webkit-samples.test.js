import { openWebKit } from './browsers/webkit.js';
import { testSamples } from './samples-in-browser.js';

testSamples('WebKit', openWebKit);
