import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runSpecs, specPages } from '../../scripts/specs.js';

/** Runs all Karma specs in the browser that `openBrowser(t)` gives. `setUp` lists files to load ahead of them. */
export function testSpecs(browserName, openBrowser, setUp = []) {
  for (const files of specPages()) {
    const version = files.some((file) => file.endsWith('aurelia2.spec.js')) ? 2 : 1;

    test(`the specs of Aurelia ${version}, in ${browserName}`, async (t) => {
      const page = await openBrowser(t);
      const open = async (url) => void (await page.goto(url));
      const { passed, failed, report } = await runSpecs([...setUp, ...files], { open });
      t.diagnostic(`${passed} specs passed`);
      if (failed) assert.fail(report);
    });
  }
}
