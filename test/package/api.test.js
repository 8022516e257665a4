import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { apiReport, declarations, REPORT_FILE, usesOfAny } from '../../scripts/api-report.js';
import { entriesOf, entryPaths, manifestFields } from '../../scripts/entries.js';

describe('the public API', () => {
  it('is as api-report.md says (if the change is meant, run `npm run api` and commit that file)', () => {
    assert.deepEqual(apiReport(declarations()).split('\n'), fs.readFileSync(REPORT_FILE, 'utf8').split(/\r?\n/));
  });

  it('has no `any`', () => {
    assert.deepEqual(usesOfAny(declarations()), []);
  });

  it('is searched for `any` in types, and not in comments', () => {
    const text = '/** Takes any role. */ export declare function load(role: string): Promise<any>;';
    assert.deepEqual(usesOfAny([{ name: 'index.d.ts', text }]), ['index.d.ts: Promise<any>']);
  });

  it('changes with a type, and not with a comment or a private member', () => {
    const report = (members) =>
      apiReport([{ name: 'index.d.ts', text: `export declare class Service { ${members} }` }]);
    assert.notEqual(report('url: string;'), report('url?: string;'));
    assert.equal(report('url: string;'), report('private store; /** The page. */ url: string;'));
  });
});

describe('the entries', () => {
  const read = (file) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');

  it('are in package.json and .gitignore as scripts/entries.js lists them (if not, run `npm run api`)', () => {
    const manifest = JSON.parse(read('package.json'));
    assert.deepEqual(manifest, { ...manifest, ...manifestFields() });
    for (const file of entryPaths()) assert.ok(read('.gitignore').split(/\r?\n/).includes(file), file);
  });

  it('are built under their public names, and a stylesheet is not shaken out of a bundle', () => {
    const { exports, sideEffects, files } = manifestFields(
      entriesOf({ '': 'index.ts', idle: 'features/idle/index.ts', form: 'aurelia1/form.ts', 'form.css': 'form/a.css' }),
    );
    assert.equal(exports['./idle'].module, './dist/esm/idle/index.js');
    assert.equal(exports['./form'].require.types, './dist/cjs/form.d.ts');
    assert.equal(exports['./form.css'], './dist/form.css');
    assert.deepEqual(sideEffects, ['*.css']);
    assert.deepEqual(files.slice(-3), ['/idle/package.json', '/form/package.json', '/form.css']);
  });
});
