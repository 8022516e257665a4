import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tsImport } from 'tsx/esm/api';
import { assertAccessible } from '../e2e/support/checks.js';
import { APPS, formApp } from './form-app.js';
import { tour, TOUR_SETUP } from './tour.js';

test('every step passes axe-core on a light page', async (t) => {
  const app = await formApp(t, APPS['Aurelia 1']);
  const form = await app.form('/#/login', TOUR_SETUP);
  await tour(app, form, () => assertAccessible(form.page));
});

test('every step passes axe-core on a dark phone, right to left, and shows no string that `texts` cannot replace', async (t) => {
  const app = await formApp(t, APPS['Aurelia 2']);
  const { FORM_TEXTS } = await tsImport('../../src/form/texts.ts', import.meta.url);
  const { SHARED_TEXTS } = await tsImport('../../src/ui/texts.ts', import.meta.url);
  const texts = Object.fromEntries(
    Object.keys({ ...FORM_TEXTS, ...SHARED_TEXTS }).map((key) => [key, 'نص طويل '.repeat(3)]),
  );
  const form = await app.form('/#/login', { ...TOUR_SETUP, texts });
  const { page } = form;
  await page.setViewportSize({ width: 320, height: 640 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await form.run(() => (document.dir = 'rtl'));
  const left = async (selector) => (await page.locator(selector).boundingBox()).x;
  assert.ok((await left('.auth-reveal')) < (await left('label:has(+ [name=password])')));
  await tour(app, form, async (step) => {
    assert.doesNotMatch(await page.locator('auth-form').textContent(), /[a-z]/i, step);
    await assertAccessible(page);
  });
});

test("providers.css gives each preset its mark, and an app's own provider none", async (t) => {
  const app = await formApp(t, APPS['Aurelia 1']);
  const { presets } = await tsImport('../../src/features/oauth/presets.ts', import.meta.url);
  // IdentityServer runs under its owner's name, and has no mark.
  const names = Object.keys(presets()).filter((name) => name !== 'identSrv');
  const own = { clientId: 'c', authorizationEndpoint: 'https://id.example.test/' };
  const providers = { ...Object.fromEntries(names.map((name) => [name, { clientId: 'c' }])), acme: own };
  const form = await app.form('/#/login', { options: { providers }, hasMarks: true });
  const marked = await form.page.locator('[data-provider]').evaluateAll((buttons) =>
    buttons.flatMap((button) => {
      const { content, maskImage } = getComputedStyle(button, '::before');
      return content !== 'none' && maskImage.includes('path') ? button.dataset.provider : [];
    }),
  );
  assert.deepEqual(marked.sort(), names.sort());
  await assertAccessible(form.page);
});
