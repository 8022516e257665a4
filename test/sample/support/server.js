// The sample's whole server in this process, on free ports, with a data folder of its own.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { register } from 'tsx/esm/api';

register();
const { DEMO_ACCOUNTS, readSettings, startSample } = await import('../../../sample/server/src/index.ts');

export const [DONOR, ADMIN] = DEMO_ACCOUNTS;

export const temporaryFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'sample-data-'));

/** A hash at the sample's own cost takes a quarter of a second. */
const CHEAP_PASSWORDS = { passwordCost: { N: 2 ** 4, r: 8, p: 1 } };

/** Never to be changed: the databases that are kept of each release open with it. */
const DATA_KEY = '5a'.repeat(32);

const databaseIn = (folder) => path.join(folder, 'sample.sqlite');
/** What this process's first server began with. Later ones begin with a copy, since making the keys is slow. */
let firstDatabase;

/** `env` holds the variables that `npm start` would read. With `realPasswordCost`, every setting is as it has them. */
export async function startServer(env = {}, { realPasswordCost = false } = {}) {
  const dataFolder = temporaryFolder();
  if (firstDatabase && !realPasswordCost) fs.writeFileSync(databaseIn(dataFolder), firstDatabase);
  const start = (more) =>
    startSample({
      ...readSettings({ PORT: '0', SAMPLE_DATA: dataFolder, DATA_KEY, ...env, ...more }),
      ...(!realPasswordCost && CHEAP_PASSWORDS),
    });
  const removeData = () => fs.rmSync(dataFolder, { recursive: true, force: true });
  let running = await start().catch((error) => {
    removeData();
    throw error;
  });
  if (!env.SAMPLE_DATA && !realPasswordCost) firstDatabase ??= fs.readFileSync(databaseIn(dataFolder));
  let newUsers = 0;

  const server = {
    dataFolder,
    get origins() {
      return running.origins;
    },

    /** Calls 'METHOD /path' and resolves with the status, headers and parsed body. */
    async call(route, { site = 'donations', token, body, text = JSON.stringify(body), headers } = {}) {
      const [method, url] = route.split(' ');
      const response = await fetch(running.origins[site] + url, {
        method,
        body: text,
        headers: {
          ...(text && { 'content-type': 'application/json' }),
          ...(token && { authorization: `Bearer ${token}` }),
          ...headers,
        },
      });
      const reply = await response.text();
      return {
        status: response.status,
        headers: response.headers,
        body: response.headers.get('content-type')?.includes('json') ? JSON.parse(reply) : reply,
      };
    },

    login: async ({ email, password }) => (await server.call('POST /auth/login', { body: { email, password } })).body,
    refresh: (refresh_token) =>
      server.call('POST /auth/refresh', { body: { grant_type: 'refresh_token', refresh_token } }),

    /** A new account, with its tokens. */
    async signup() {
      newUsers += 1;
      const account = {
        displayName: `Test User ${newUsers}`,
        email: `user${newUsers}@example.test`,
        password: 'long enough',
      };
      return { ...account, ...(await server.call('POST /auth/signup', { body: account })).body };
    },

    /** The same data, on other ports. */
    async restart(more) {
      await running.close();
      running = await start(more);
    },

    async stop() {
      await running.close();
      removeData();
    },
  };
  return server;
}
