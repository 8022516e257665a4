import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { apiReport, declarations, REPORT_FILE, usesOfAny } from '../../scripts/api-report.js';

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
