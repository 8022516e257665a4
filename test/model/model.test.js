// The short form of the model test: docs/contributing/model-test.md.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { sharedBrowser } from '../support/shared-browser.js';
import { drawSequence } from './draw.js';
import { startModel } from './model.js';
import { reportOf } from './report.js';

const SEQUENCES = 24;

let model;
before(async () => (model = await startModel(await sharedBrowser())));
after(() => model?.close());

for (let seed = 1; seed <= SEQUENCES; seed += 1) {
  test(`the sequence of seed ${seed} breaks no rule`, async () => {
    assert.equal(reportOf(await model.run(drawSequence(seed))), '');
  });
}
