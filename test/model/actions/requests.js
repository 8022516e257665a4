// What a user asks of the server, and what the server does to a session.
import { settle } from '../browser/rest.js';
import { canRenew, usesCookie } from '../features.js';
import { release } from '../server/troubles.js';
import { call, EITHER, hasUsersPage, isInApp, isSignedIn, mayEnd, noteLogout } from './parts.js';

export function beginRequest({ requests, step, now }, tab) {
  const user = tab.view.prompt ? tab.awaited : tab.session;
  requests.push({ id: requests.length, tab, for: user, madeAt: step, time: now });
  return requests.at(-1);
}

export async function sendRequest(world, tab, { api = 'orders', client } = {}) {
  const request = Object.assign(beginRequest(world, tab), { isDemand: api === 'payouts' });
  await tab.window.run((...args) => window.app.send(...args), `/api/${api}?id=${request.id}`, client);
  return request;
}

export function refuseTokens({ secrets, now }) {
  for (const secret of secrets.values()) if (secret.until < Infinity) secret.until = Math.min(secret.until, now);
}

export const REQUESTS = {
  request: {
    weight: ({ tabs }) => (tabs.some(({ isOpen, view }) => isOpen && view.prompt) ? 14 : 7),
    inTab: hasUsersPage,
    choices: { client: ['http', 'auth'], api: ['orders', 'reports'], expired: EITHER },
    calls: ['api', 'refresh'],
    run(world, tab, choices) {
      if (choices.expired) REQUESTS.refuseTokens.run(world);
      return sendRequest(world, tab, choices);
    },
  },
  askProfile: {
    weight: 2,
    inTab: (world, tab) => isInApp(world, tab) && (world.mix.session === 'cookie' || world.mix.loadUser),
    calls: ['profile'],
    run: (_, tab) => call(tab, 'auth.getMe'),
  },
  changePassword: {
    weight: 6,
    inTab: (world, tab) => isSignedIn(world, tab) && world.mix.manage,
    choices: { tokens: EITHER },
    calls: ['account', 'account', 'refresh'],
    run: (world, tab, { tokens }) =>
      call(tab, 'account.changePassword', String(beginRequest(world, tab).id), tokens ? 'with tokens' : 'plain'),
  },
  endOwnSession: {
    weight: 4,
    inTab: (world, tab) => isSignedIn(world, tab) && world.mix.manage,
    calls: ['account'],
    async run(world, tab) {
      await call(tab, 'account.listSessions');
      await settle(world);
      const { credential } = tab.view;
      await call(tab, 'account.endSession', 'own');
      await settle(world);
      const ending = world.calls.find(({ endsOwn, arrivedAt }) => endsOwn && arrivedAt === world.step);
      if (credential && ending?.session === tab.session && !ending.trouble) noteLogout(world, tab);
    },
  },
  refuseTokens: {
    weight: 1,
    when: ({ mix, sessions }) => sessions.length && mix.session !== 'cookie',
    run(world) {
      refuseTokens(world);
      if (!canRenew(world.mix)) mayEnd(world.sessions);
    },
  },
  endAtServer: {
    weight: 1,
    inTab: isSignedIn,
    run(world, { session }) {
      session.isAlive = false;
      mayEnd(usesCookie(world.mix) ? world.sessions : [session]);
    },
  },
  release: {
    weight: 7,
    when: ({ held }) => held.length,
    choices: { latest: EITHER },
    calls: ['profile', 'refresh'],
    run: (world, { latest }) => release(world, latest ? world.held.length - 1 : 0),
  },
};
