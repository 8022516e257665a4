// The real Strapi on loopback, with a new SQLite database.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { answersAt, freePort, startProgram, temporaryFolder } from './child-process.js';
import { installed } from './servers/npm-servers.js';

const SITE = fileURLToPath(new URL('servers/strapi-site.cjs', import.meta.url));

/** `settings` are those of Users & Permissions, and `confirms`. */
const startWith = (settings) =>
  async function start(t, { appOrigin }) {
    const { folder, node } = installed('strapi');
    const app = temporaryFolder();
    const { dependencies } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const manifest = { name: 'site', version: '0.0.0', dependencies, strapi: { telemetryDisabled: true } };
    fs.writeFileSync(path.join(app, 'package.json'), JSON.stringify(manifest));
    fs.symlinkSync(path.join(folder, 'node_modules'), path.join(app, 'node_modules'));
    const port = await freePort();
    const env = {
      PORT: port,
      SECRET: randomUUID(),
      APP_ORIGIN: appOrigin,
      SETTINGS: JSON.stringify(settings),
      NODE_ENV: 'production',
      STRAPI_TELEMETRY_DISABLED: true,
      XDG_CONFIG_HOME: app,
    };
    await startProgram(t, ['env', '-C', app, node, SITE], { env, isReady: answersAt(port) });

    const url = `http://localhost:${port}`;
    async function save(values) {
      const init = { method: 'PUT', headers: { 'content-type': 'application/json' }, body: JSON.stringify(values) };
      const response = await fetch(`${url}/test/user`, init);
      assert.ok(response.ok, await response.text());
    }
    return {
      url,
      api: `${url}/api/users/me`,
      refusal: 403,
      mails: async (address) => (await (await fetch(`${url}/test/mails`)).json()).filter(({ to }) => to === address),
      addUser: ({ email, username, password }) => save({ email, username, password }),
      lock: ({ email }) => save({ email, blocked: true }),
      giveRole: ({ email }) => save({ email, role: 'admin' }),
    };
  };

const COMMON = ['signup', 'weakPassword', 'lock', 'user', 'roles', 'reset', 'changePassword'];

export const withRefreshTokens = {
  name: 'Strapi',
  page: 'strapi.md',
  preset: 'strapi({ emailVerification: true })',
  flows: [...COMMON, 'confirm', 'resend', 'renewal', 'revocation', 'sessions'],
  start: startWith({ jwtManagement: 'refresh', confirms: true }),
};

export const withCookie = {
  name: 'Strapi with a refresh cookie',
  preset: 'strapi({ cookies: true })',
  flows: [...COMMON, 'renewal', 'revocation', 'sessions'],
  async start(...args) {
    const sessions = { httpOnly: true, cookie: { secure: false } };
    return { ...(await startWith({ jwtManagement: 'refresh', sessions })(...args)), endsAtChange: true };
  },
};

export const legacy = {
  name: 'Strapi without refresh tokens',
  preset: 'strapi({ refresh: false })',
  flows: COMMON,
  start: startWith({ jwtManagement: 'legacy-support' }),
};

export default withRefreshTokens;
