// Opens <auth-form> in real apps, under a strict Content-Security-Policy, and finds its parts as a user does.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { describe } from 'node:test';
import { stylesheet } from '../../scripts/stylesheets.js';
import { becomes } from '../e2e/support/checks.js';
import { browserApp } from '../support/browser-app.js';
import { Reply } from '../support/site.js';

const entryOf = (page, plugin) =>
  `import { boot } from '../form/${page}.js'; import * as entry from '../../src/${plugin}.ts'; boot(entry);`;

export const APPS = {
  'Aurelia 1': entryOf('page-aurelia1', 'index'),
  'Aurelia 2, lean': entryOf('page-aurelia2', 'aurelia2/lean'),
  'Aurelia 1, lean': entryOf('page-aurelia1', 'lean'),
  'Aurelia 2': entryOf('page-aurelia2', 'aurelia2/index'),
};

export const ALL_FLOWS = { twoFactor: true, emailLogin: true, passwordReset: true, emailVerification: true };
export const ADA = { email: 'ada@example.test', password: ' pass word ' };
export const TOKENS = { access_token: 't1' };

// Aurelia 1 adds this one rule to the page.
const AURELIA_STYLE = createHash('sha256').update('.aurelia-hide { display:none !important; }').digest('base64');
const policyFor = (script) => `default-src 'self'; script-src ${script}; style-src 'self' 'sha256-${AURELIA_STYLE}'`;
const pageWith = (script) => `<!doctype html><html lang="en"><meta charset="utf-8"><base href="/"><title>App</title>
  <meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
  <link rel="stylesheet" href="/form.css"><main></main><script src="${script}"></script>`;
const STYLES = `body { font-family: system-ui, sans-serif; background: Canvas }
  ${stylesheet('form/form.css')}`;

function formIn(tab) {
  const { page } = tab;
  const texts = async (locator) => (await locator.allTextContents()).filter(Boolean);
  const form = {
    ...tab,
    field: (label) => page.getByLabel(label, { exact: true }),
    button: (name) => page.getByRole('button', { name, exact: true }),
    press: (name) => form.button(name).click(),
    buttons: () => texts(page.getByRole('button')),
    labels: () => texts(page.locator('label')),
    alerts: (...expected) => becomes(() => texts(page.getByRole('alert')), expected),
    notices: (...expected) => becomes(() => texts(page.getByRole('status')), expected),
    focusIs: (expected) =>
      becomes(() => page.evaluate(() => document.activeElement.name || document.activeElement.textContent), expected),
    /** Whether a field is marked as wrong, and the texts that describe it. */
    stateOf: (label) =>
      form.field(label).evaluate((input) => {
        const ids = input.getAttribute('aria-describedby')?.split(' ') ?? [];
        return [input.ariaInvalid === 'true', ...ids.map((id) => document.getElementById(id).textContent)];
      }),
    async fill(values) {
      for (const [label, value] of Object.entries(values)) await form.field(label).fill(value);
    },
    async logIn({ email, password } = ADA) {
      await form.fill({ Email: email, Password: password });
      await form.field('Password').press('Enter');
    },
  };
  return form;
}

export async function formApp(t, entry) {
  const world = await browserApp(t, { entry });
  const { site, context, script } = world;
  const breaches = [];
  context.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && breaches.push(message.text()));
  t.after(() => assert.deepEqual(breaches, []));
  function serve(policy, styles) {
    site.on('GET /', new Reply(200, pageWith(script), { 'content-security-policy': policy }));
    site.on('GET /form.css', new Reply(200, styles, { 'content-type': 'text/css' }));
  }
  serve(policyFor(script), STYLES);
  return {
    ...world,
    /** The bodies posted to a path under /auth. */
    posted: (path) => site.asked(`POST /auth/${path}`).map(({ json }) => json),
    answer: (path, reply) => site.on(`POST /auth/${path}`, reply),
    /** `setup` is read by page.js. */
    async form(path, { options = {}, ...setup } = {}, page = undefined) {
      if (setup.hasMarks) {
        serve(`${policyFor(script)}; img-src data:`, STYLES + stylesheet('form/providers.css'));
      }
      const tab = await world.open(path, options, setup, page);
      await tab.page.locator('auth-form form').waitFor({ state: 'attached' });
      return formIn(tab);
    },
  };
}

/** Declares tests for one entry of each Aurelia version. entries.test.js takes all four through the main paths. */
export function onBothVersions(declare) {
  for (const [name, entry] of Object.entries(APPS).slice(0, 2))
    describe(`<auth-form> on ${name}`, () => declare((t) => formApp(t, entry)));
}

/** A provider on another site that answers at once with `answer`. */
export async function providerOf(world, answer = 'code=c1') {
  const provider = await world.otherSite({ hostname: '127.0.0.1' });
  provider.on(
    'GET /authorize',
    ({ query }) =>
      new Reply(302, '', { location: `${query.get('redirect_uri')}?${answer}&state=${query.get('state')}` }),
  );
  return { clientId: 'c', authorizationEndpoint: `${provider.url}/authorize` };
}
