// Waits inside a page. Playwright's own waits first load its large helper script into each new document.
const LIMIT_MS = 20_000;
const STEP_MS = 10;
const PAGE_WAS_LEFT = /context was destroyed|navigat/i;

/** Resolves with the first truthy result of `condition(argument)` in the page, in this document or a later one. */
export async function untilInPage(page, condition, argument) {
  const deadline = performance.now() + LIMIT_MS;
  // No timer, since a test may have replaced the page's clock.
  const loop = (steps) => `(async () => {
    for (let step = 0; step < ${steps}; step += 1) {
      const result = (${condition})(${JSON.stringify(argument)});
      if (result) return result;
      await scheduler.postTask(() => {}, { delay: ${STEP_MS} });
    }
  })()`;
  while (performance.now() < deadline) {
    try {
      const result = await page.evaluate(loop(100));
      if (result) return result;
    } catch (error) {
      if (!PAGE_WAS_LEFT.test(error.message)) throw error;
    }
  }
  throw new Error(`This never became true at ${page.url()}: ${condition}, given ${JSON.stringify(argument)}`);
}

/** Follows the link with this text, once the page shows it. */
export function followLink(page, text) {
  function follow(wanted) {
    const link = [...document.links].find(({ textContent }) => textContent === wanted);
    link?.click();
    return Boolean(link);
  }
  return untilInPage(page, follow, text);
}
