import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import axe from 'axe-core';

/** Reads again until the value is the expected one, or matches it. */
export async function becomes(read, expected) {
  const deadline = Date.now() + 30_000;
  for (;;) {
    const actual = await read();
    try {
      return expected instanceof RegExp ? assert.match(actual, expected) : assert.deepEqual(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(50);
  }
}

/** The page as it stands passes all of axe-core's default rules, and does not scroll sideways. */
export async function assertAccessible(page) {
  // The debugger's evaluation is not held to the page's Content-Security-Policy, as a script tag would be.
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes.map(({ html }) => html).join(' ')}`),
    [],
  );
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
    0,
    `${page.url()} scrolls sideways`,
  );
}
