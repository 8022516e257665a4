// What each release wrote. ../record.js makes a release's folder, whose files are never edited afterwards.
import assert from 'node:assert/strict';
import fs from 'node:fs';

const fixtures = new URL('../fixtures/', import.meta.url);

export const fixtureFile = (release, name) => new URL(`${release}/${name}`, fixtures);

/** One of the JSON files of every release, as [release, content]. `except` names those that had no such feature. */
export const recorded = (name, { except = [] } = {}) =>
  fs
    .readdirSync(fixtures)
    .filter((release) => !except.includes(release))
    .map((release) => [release, JSON.parse(fs.readFileSync(fixtureFile(release, name), 'utf8'))]);

/** `actual` without the fields that `expected` lacks, at any depth. */
export function withoutNewFields(actual, expected) {
  if (!actual || !expected || typeof actual !== 'object' || typeof expected !== 'object') return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => withoutNewFields(item, expected[index]));
  return Object.fromEntries(Object.keys(expected).map((key) => [key, withoutNewFields(actual[key], expected[key])]));
}

/** A later release may add fields, but must keep all the old ones. */
export const assertKeeps = (actual, expected) => assert.deepEqual(withoutNewFields(actual, expected), expected);
