// A lean app with one backend, and what a user does in it.
import assert from 'node:assert/strict';
import { transform } from 'esbuild';
import { addAuthenticator } from '../../support/authenticator.js';
import { browserApp } from '../../support/browser-app.js';
import { bundleUrl } from '../../support/bundles.js';
import { until } from '../../support/waiting.js';
import { becomes, LIMIT_MS } from './patience.js';

const entryOf = (file) => `import { boot } from '../backends/journey/${file}'; boot();`;
export const VERSIONS = { 'Aurelia 1': entryOf('app-aurelia1.js'), 'Aurelia 2': entryOf('app-aurelia2.js') };

const USUAL_WORDS = {
  wrongLogin: /^Those details are wrong/,
  unverified: /confirm/i,
  locked: /locked/i,
  weak: /short|at least/i,
  taken: /taken|already/i,
  emailChanged: /^Check your email to confirm the change/,
};

/** It has every character that a form or JSON must escape, and what any server's rules ask for. */
const PASSWORD = 'Rh7&k=w%q +"é\\z';

let serial = 0;

function newUser() {
  serial += 1;
  return { email: `ada+${serial}@example.com`, username: `ada${serial}`, name: 'Ada Lovelace', password: PASSWORD };
}

const WITH_PASSKEYS = `import { passkeys } from 'aurelia-signin/passkeys'; export const options = { features: [passkeys()] };`;

function sourceOf({ preset, source, flows }) {
  const imports = `import { ${preset?.split('(')[0]} } from 'aurelia-signin/backends';`;
  return source ?? `${imports} export const backend = ${preset}; ${flows.includes('passkeys') ? WITH_PASSKEYS : ''}`;
}

/** What a user does in the form, and reads there. */
function formIn(page) {
  const input = (label) => page.getByLabel(label, { exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const told = async () =>
    (await page.locator(':is([role=alert], [role=status])').allTextContents()).filter(Boolean).join(' ');
  return {
    input,
    button,
    told,
    press: (name) => button(name).click(),
    offers: async (name) => (await button(name).count()) > 0,
    isTold: (pattern) => becomes(told, pattern),
    /** The labels of the inputs that are marked as wrong. */
    marked: () =>
      page.locator('[aria-invalid=true]').evaluateAll((all) => all.map((each) => each.labels[0].textContent)),
    /** Fills in those of these inputs that the step has, and sends it. */
    async submit(values) {
      await page.locator('auth-form form input').first().waitFor();
      for (const [label, value] of Object.entries(values))
        if (await input(label).count()) await input(label).fill(value);
      await page.locator('auth-form .auth-submit').click();
    },
  };
}

/** Gives a function that lists the page's requests which have no reply yet. */
function watchRequests(page) {
  const open = new Set();
  page.on('request', (request) => open.add(request));
  page.on('domcontentloaded', () => open.clear());
  page.on('response', (response) => open.delete(response.request()));
  page.on('requestfailed', (request) => open.delete(request));
  return () => [...open].map((request) => request.url());
}

function visitorOf(backend, server, tab, appUrl) {
  const { page } = tab;
  const has = (flow) => backend.flows.includes(flow);
  const visitor = {
    ...tab,
    ...formIn(page),
    server,
    has,
    newUser,
    openRequests: watchRequests(page),
    says: { ...USUAL_WORDS, ...backend.says },
    /** Loads a path of the app, or any address. */
    async visit(address) {
      await page.goto(new URL(address, appUrl).href);
      if (page.url().startsWith(appUrl) && !has('loginPage')) await tab.started();
    },
    /** Leaves the app, so that nothing runs, and does something with its storage. */
    async whileAway(action, argument) {
      await page.goto(`${appUrl}/blank`);
      return page.evaluate(action, argument);
    },
    async afresh() {
      await visitor.whileAway(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
      await page.context().clearCookies();
    },
    copyCredentials: async () => ({
      cookies: await page.context().cookies(),
      storage: await tab.run(() => ({ ...localStorage })),
    }),
    /** Opens the app in a browser that has nothing but such a copy. */
    async returnWith({ cookies, storage }) {
      await visitor.afresh();
      await tab.run((items) => void Object.assign(localStorage, items), storage);
      await page.context().addCookies(cookies);
      await visitor.visit('/');
      await tab.started();
    },
    /** Only for so long, since the form's autofill would log in with it. */
    async withAuthenticator(use) {
      const authenticator = await addAuthenticator(page);
      await use().finally(authenticator.remove);
    },
    async addUser() {
      const user = newUser();
      return (await server.addUser(user)) ?? user;
    },
    /** Tries to log in on the page that is shown. */
    async tryLogin(user, password = user.password) {
      if (has('loginPage')) return server.logIn(page, { ...user, password });
      return visitor.submit({ Email: user.email, Username: user.username, Password: password });
    },
    /** Asks for a gated page, logs in, and arrives there. */
    async logIn(user) {
      await visitor.visit('/orders');
      await visitor.tryLogin(user);
      await visitor.isIn();
    },
    async isIn() {
      await tab.shows('orders');
      assert.equal(await tab.fetch(server.api), 200);
    },
    async isOut() {
      assert.deepEqual([await tab.fetch(server.api), await tab.signedIn()], [server.refusal ?? 401, false]);
    },
    /** The mail that `action` has the server send. */
    async mailFrom({ email }, action) {
      const { length } = await server.mails(email);
      await action();
      return until(async () => (await server.mails(email))[length], LIMIT_MS);
    },
    /** The device sleeps until so many seconds before the token's end, and wakes. */
    sleepUntilEnd: (seconds) =>
      tab.run((margin) => {
        const ms = window.app.auth.getExpiresAt() - margin * 1000 - Date.now();
        sessionStorage.setItem('journey.sleptMs', Number(sessionStorage.getItem('journey.sleptMs')) + ms);
        window.dispatchEvent(new Event('focus'));
      }, seconds),
    /** Adds what the page shows to a step's failure. */
    async explain(error) {
      const read = () => [document.body.innerText, ...(window.app?.events ?? []).map((each) => JSON.stringify(each))];
      const shown = await page.evaluate(read).catch(() => []);
      const state = `At ${page.url()}: ${shown.join('\n').replace(/\n+/g, ' | ').slice(0, 1500)}`;
      throw new Error(`${error.stack}\n${state}`);
    },
  };
  return visitor;
}

/** Starts the backend's server and the app's site. Gives a function that opens the app on one Aurelia version. */
export async function startApp(t, backend) {
  const world = await browserApp(t, { entry: VERSIONS['Aurelia 2'] });
  const { site, context } = world;
  const server = await backend.start(t, { appOrigin: site.url, site });
  const { code } = await transform(sourceOf(backend), { loader: 'ts', format: 'iife', globalName: 'config' });
  await context.addInitScript(`window.loadConfig = (require) => { ${code}; return config; };`);
  context.setDefaultTimeout(LIMIT_MS);
  site.on('GET /blank', '<!doctype html>');
  site.on('GET /favicon.ico', '');
  site.url = server.appUrl ?? site.url;
  let page;

  return async (version) => {
    world.script = await bundleUrl(VERSIONS[version]);
    const tab = await world.open('/', { baseUrl: server.url }, { loginMarkup: backend.loginMarkup }, page);
    ({ page } = tab);
    return visitorOf(backend, server, tab, site.url);
  };
}
