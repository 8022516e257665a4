// A process that runs one *.test.js file after another, as node-tests.js sends them. They share what is slow to start:
// the browser, the servers' libraries, and the bundles.
import { on } from 'node:events';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { closeSharedBrowser } from '../test/support/shared-browser.js';

const messages = on(process, 'message');
// A runner that was killed will send no more.
process.once('disconnect', () => process.emit('message', {}));

await test('worker', async (t) => {
  for await (const [{ file }] of messages) {
    if (!file) break;
    // The suite keeps a file's hooks to that file.
    await t.test(file, () => describe(file, async () => void (await import(pathToFileURL(file)))));
  }
  await closeSharedBrowser();
  if (process.connected) process.disconnect();
});
