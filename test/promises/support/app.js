// An app, its backend and a provider at addresses that never change, since stored records hold addresses.
import { browserApp } from '../../support/browser-app.js';
import { Reply } from '../../support/site.js';

export const APP = 'https://app.example.test';
export const ISSUER = 'https://id.example.test';
export const API = 'https://api.example.test';
export const MINUTE = 60_000;

const entry = `
  import { boot } from './browser-page.js';
  import { oidc } from '../../src/oidc/index.ts';
  const common = { authorizationEndpoint: '${ISSUER}/authorize', redirectUri: '${APP}/', flow: 'redirect' };
  const providers = {
    corp: oidc({ issuer: '${ISSUER}', clientId: 'spa', ...window.setup.openId }),
    two: { ...common, clientId: 'app', pkce: true },
    one: { ...common, type: '1.0' },
    popup: { ...common, clientId: 'app', flow: 'popup', redirectUri: '${APP}/callback.html' },
    own: {
      flow: 'redirect',
      begin: async ({ state }) => ({ url: '${ISSUER}/authorize?state=' + state }),
      finish: async () => ({ tokens: { accessToken: 'opaque', claims: { sub: 'user-1', roles: ['editor'] } } }),
    },
  };
  boot((options) => ({ ...options, providers }));`;

/** An ID token from the token endpoint is trusted for where it came from, so its signature is not looked at. */
export function idToken(claims, time) {
  const iat = Math.floor(time / 1000);
  const payload = { iss: ISSUER, aud: 'spa', sub: 'user-1', name: 'Zoë', iat, exp: iat + 3600, ...claims };
  const parts = [{ alg: 'RS256' }, payload].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'));
  return [...parts, 'c2lnbmF0dXJl'].join('.');
}

/** `browserApp`, with the sites `provider` and `api`, and the browser's date standing at `time`. */
export async function fixedApp(t, time) {
  const world = await browserApp(t, { entry });
  const [provider, api] = [await world.otherSite(), await world.otherSite()];
  provider.on('GET /authorize', '<h1>Provider</h1>');
  provider.on('GET /.well-known/openid-configuration', {
    issuer: ISSUER,
    authorization_endpoint: `${ISSUER}/authorize`,
    token_endpoint: `${ISSUER}/token`,
  });
  world.site.on('GET /blank', '<h1>Blank</h1>');
  world.site.on('POST /auth/logout', new Reply(204));

  for (const [origin, site] of Object.entries({ [APP]: world.site, [ISSUER]: provider, [API]: api })) {
    const loopback = site.url;
    await world.context.route(`${origin}/**`, async (route) => {
      const url = route.request().url().replace(origin, loopback);
      // A request that is under way when its test ends has nobody to answer.
      const response = await route.fetch({ url, maxRedirects: 0 }).catch(() => undefined);
      await (response ? route.fulfill({ response }) : route.abort()).catch(() => {});
    });
    site.url = origin;
  }
  await world.serveScript();
  await world.context.clock.setFixedTime(time);
  return { ...world, provider, api };
}

/** Runs in a page, and gives both of its storages. */
export const areas = () => ({ local: { ...localStorage }, session: { ...sessionStorage } });

/** A browser that holds `state`, a minute after it was stored. `open` loads the app in the `page` that it was stored in. */
export async function browserWith(t, { time, options, setup, stored }) {
  const world = await fixedApp(t, time + MINUTE);
  const page = await blankPage(world);
  await page.evaluate(({ local, session }) => {
    Object.assign(localStorage, local);
    Object.assign(sessionStorage, session);
  }, stored);
  return { ...world, page, open: (path = '/') => world.open(path, options, setup, page) };
}

/** A page of the app's origin that runs none of the plugin, and so can stand for a tab of another release. */
export async function blankPage(world) {
  const page = await world.context.newPage();
  await page.goto(`${APP}/blank`);
  return page;
}
