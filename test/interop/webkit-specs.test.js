import { openWebKit } from './browsers/webkit.js';
import { testSpecs } from './specs-in-browser.js';

testSpecs('WebKit', openWebKit, ['./test/interop/browsers/webkit-spec-setup.js']);
