// The short form of the model test: docs/contributing/model-test.md.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { sharedBrowser } from '../support/shared-browser.js';
import { drawSequence, givenSequence } from './draw.js';
import { startModel } from './model.js';
import { fromText } from './notation.js';
import { reportOf } from './report.js';

const SEQUENCES = 24;

/** Rare orders that only the long form draws. */
const RARE = [
  'session=cookie social flow=popup loginPage; open; answer user=bob; loginAtServer; provider',
  'session=cookie again=confirms; open; login; demand; login user=bob failed=profile; signInAgain',
  'session=cookie social; open; open tab=1; provider late=profile; logout tab=1',
  'aurelia=2 session=cookie social again=confirms; open; login; provider user=bob slow=signIn; loseSession',
];

let model;
before(async () => (model = await startModel(await sharedBrowser())));
after(() => model?.close());

for (let seed = 1; seed <= SEQUENCES; seed += 1) {
  test(`the sequence of seed ${seed} breaks no rule`, async () => {
    assert.equal(reportOf(await model.run(drawSequence(seed))), '');
  });
}

for (const text of RARE) {
  test(`no rule is broken by: ${text}`, async () => {
    assert.equal(reportOf(await model.run(givenSequence(fromText(text)))), '');
  });
}
