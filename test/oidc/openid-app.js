// The test app with providers made by oidc(), auth0() or auth0Js(), and the steps that their tests share.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { transform } from 'esbuild';
import { browserApp } from '../support/browser-app.js';
import { followLink } from '../support/in-page.js';
import { json, startProvider } from './identity-provider.js';

export const HOUR = 3600;

/** What the standard demands for a refresh token. */
export const OFFLINE = { scope: 'openid profile email offline_access', params: { prompt: 'consent' } };

/** An app whose options name a factory: `{ providers: { corp: { factory: 'oidc', ...itsOptions } } }`. `idle` is for idleLogout. */
export const entryWith = (folder) => `
  import { boot } from './browser-page.js';
  import * as factories from '../../src/${folder}/index.ts';
  import { LogManager } from 'aurelia-framework';
  import { HttpClient } from 'aurelia-http-client';
  import { idleLogout } from '../../src/features/idle/index.ts';
  window.xhr = () => new HttpClient().configure((builder) => builder.withInterceptor(app.auth.xhrInterceptor));
  window.warnings = [];
  LogManager.setLevel(LogManager.logLevel.warn);
  LogManager.addAppender({ warn: (_, text) => warnings.push(text), error() {} });
  const make = ([name, { factory, ...settings }]) => [name, factories[factory](settings)];
  boot(({ idle, ...options }) => ({ ...options, features: idle ? [idleLogout(idle)] : [], providers: Object.fromEntries(Object.entries(options.providers).map(make)) }));`;

/** Starts a provider and an app for it. `open` shows the first tab, with `settings` for the provider and `options` for the plugin. */
export async function openIdApp(t, layout = {}, factory = 'oidc') {
  const world = await browserApp(t, { entry: entryWith('oidc') });
  const home = `${world.site.url}/`;
  const op = await startProvider(t, { redirectUris: [home, world.site.url, `${home}shop/`], ...layout });
  function open({ path = '/', settings, options, setup } = {}) {
    const corp = {
      factory,
      [factory === 'oidc' ? 'issuer' : 'domain']: op.issuer,
      clientId: 'spa',
      redirectUri: home,
      ...(factory === 'oidc' && OFFLINE),
      ...settings,
    };
    return world.open(path, { ...options, providers: { corp } }, setup);
  }
  return { world, op, home, open };
}

/** An app whose config is the example under a heading of a page in docs/. `useHosts` points its hosts at stand-ins. */
export async function documentedApp(t, page, heading) {
  const text = fs.readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const example = /```ts\n(.*?)```/s.exec(text.split(`# ${heading}\n`)[1])[1];
  const { code } = await transform(example, { loader: 'ts' });
  const script = code.replace(/"aurelia-signin\/(.*)"/, "'../../src/$1/index.ts'");
  const world = await browserApp(t, {
    entry: `import { boot } from './browser-page.js'; ${script}; boot(() => authConfig);`,
  });
  // Not by a route: while one is set, Playwright can lose a request that a page makes as it is left.
  function useHosts(hosts) {
    for (const printed of Object.keys(hosts)) assert.ok(example.includes(printed), printed);
    return world.serveScript((bundle) =>
      Object.entries(hosts).reduce((text, [printed, standIn]) => text.replaceAll(printed, standIn), bundle),
    );
  }
  return { world, home: `${world.site.url}/`, useHosts };
}

/** Calls a method that leaves the page. */
export const leaveBy = (tab, method, ...args) =>
  tab.run(
    ([name, list]) => {
      window.app.started = false;
      window.app.auth[name](...list);
    },
    [method, args],
  );

/** Signs in by redirect, and resolves with what handleAuthentication says. */
export async function signIn(tab, name = 'corp', options = {}, choice = 'Allow') {
  await leaveBy(tab, 'authenticate', name, false, null, options);
  await followLink(tab.page, choice);
  await tab.started();
  return tab.call('handleAuthentication');
}

/** Signs in by popup, and resolves with the call's outcome. */
export async function signInByPopup(world, tab, options) {
  const [popup, outcome] = [world.context.waitForEvent('page'), tab.call('authenticate', 'corp', false, null, options)];
  await followLink(await popup, 'Allow');
  return outcome;
}

export async function signedInTab(opening, name) {
  const tab = await opening;
  assert.equal((await signIn(tab, name)).error, undefined);
  return tab;
}

export async function assertSignedOut(tab, ...errorCodes) {
  assert.equal(await tab.signedIn(), false);
  assert.deepEqual(
    (await tab.published('auth:error')).map(({ code }) => code),
    errorCodes,
  );
  assert.doesNotMatch(JSON.stringify(await tab.stored()), /eyJ|verifier|nonce/);
}

export const setClockOff = (world, seconds) =>
  world.context.addInitScript((ms) => {
    const RealDate = Date;
    window.Date = class extends RealDate {
      constructor(...args) {
        super(...(args.length ? args : [RealDate.now() + ms]));
      }
      static now() {
        return RealDate.now() + ms;
      }
    };
  }, seconds * 1000);

export const expireIdToken = (claims) => Object.assign(claims, { iat: claims.iat - 2 * HOUR, exp: claims.iat - HOUR });

/** The forms of the refresh requests so far. */
export const refreshForms = (op) =>
  op.requests.map(({ form }) => form).filter((form) => form?.grant_type === 'refresh_token');

/** Refuses each refresh for which `errorFor(form)` gives an OAuth error code. */
export function refuseRefreshes(op, errorFor, path = '/token') {
  op.instead[path] = (res, { form }) => {
    const error = form.grant_type === 'refresh_token' && errorFor(form);
    return error ? json(400, { error })(res) : false;
  };
}
