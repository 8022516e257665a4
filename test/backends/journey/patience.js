// How long the journey waits. While mending a preset, JOURNEY_SECONDS=5 fails sooner, and JOURNEY_STEP=words runs only some steps.
import assert from 'node:assert/strict';
import { sleep, until } from '../../support/waiting.js';

export const LIMIT_MS = (Number(process.env.JOURNEY_SECONDS) || 60) * 1000;

export const isChosen = (title) => new RegExp(process.env.JOURNEY_STEP ?? '').test(title);

/** Waits until `read()` gives the expected value, or matches it. */
export async function becomes(read, expected) {
  const compare = expected instanceof RegExp ? assert.match : assert.deepEqual;
  const check = async () => (compare(await read(), expected), true);
  await until(() => check().catch(() => sleep(40)), LIMIT_MS).catch(check);
}
