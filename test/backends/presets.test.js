// What holds for every preset of aurelia-signin/backends.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundleOf } from '../../bench/bundles.js';
import { PRESET_LIMIT, PRESETS, weigh } from '../../bench/presets.js';

const { text } = await bundleOf('./src/backends/index.ts');
const backends = await import(`data:text/javascript,${encodeURIComponent(text)}`);

test('the entry exports the presets that are weighed, and nothing else', () => {
  assert.deepEqual(Object.keys(backends).sort(), [...PRESETS.keys()].sort());
});

for (const [name, file] of PRESETS) {
  test(`${name} refuses a misspelt or mistyped argument`, () => {
    const refuses = (argument, message) => assert.throws(() => backends[name](argument), { code: 'config', message });
    refuses({ prefex: '/api' }, new RegExp(`^${name} has no option prefex\\. It has: .*prefix`));
    refuses({ prefix: true }, `${name}.prefix must be a string.`);
    for (const argument of ['https://api.example.com', null, []]) refuses(argument, `${name} must be an object.`);
  });

  test(`${name} reads a reply of any shape without throwing`, () => {
    const odd = [7, 'text', true, null, [], [null], {}, { length: 1 }];
    const keys = ['code', 'message', 'detail', 'error', 'errors', 'data', 'user', 'meta'];
    const nested = (values) => values.map((value) => Object.fromEntries(keys.map((key) => [key, value])));
    const deep = [...odd, ...nested(odd), ...nested(nested(odd)), ...nested(nested(odd).map((each) => [each]))];
    for (const status of [200, 400, 401, 500]) {
      for (const body of deep) {
        const read = () => backends[name]().options.readFailure?.(body ?? {}, new Response('', { status }));
        assert.doesNotThrow(read, `${status} ${JSON.stringify(body)}`);
      }
    }
  });

  test(`${name} adds at most 1.5 KB to its features, and brings no other preset or library`, async () => {
    const { bytes, files } = await weigh(name);
    assert.ok(bytes > 0 && bytes <= PRESET_LIMIT, `${name} adds ${bytes} bytes.`);
    assert.deepEqual(
      files.filter((each) => [...PRESETS.values()].includes(each) || each.includes('node_modules')),
      [file],
    );
  });
}
