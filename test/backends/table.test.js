// The manual's table says what the journeys prove. A journey fails unless it has walked each flow that its backend declares.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { PRESETS } from '../../bench/presets.js';
import { declaredBackends, MANUAL_PAGE, withTables } from './journey/table.js';

const backends = await declaredBackends();

test("the manual's table is that of the journeys", async () => {
  const page = fs.readFileSync(MANUAL_PAGE, 'utf8');
  for (const { name } of backends) assert.ok(page.includes(`| [${name}](`), `The table lacks ${name}.`);
  assert.equal(page, await withTables(page), 'Run node test/backends/journey/table.js.');
});

test('every preset has a journey on its real server, and a page that shows it', () => {
  for (const name of PRESETS.keys()) {
    const real = backends.find(({ preset, standIn }) => preset?.startsWith(`${name}(`) && !standIn);
    assert.ok(real, `${name} has no journey.`);
    assert.ok(fs.readFileSync(new URL(`backends/${real.page}`, MANUAL_PAGE), 'utf8').includes(`backend: ${name}(`));
  }
});
