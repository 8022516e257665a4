// Fills the sample's database through its HTTP API, notes what the API then says of it, and opens it again.
import fs from 'node:fs';
import path from 'node:path';
import { askForMail, turnOnTwoFactor } from '../../sample/support/account.js';
import { directTokens, oauth1Answer, oauth2Answer } from '../../sample/support/provider-visit.js';
import { ADMIN, DONOR, startServer, temporaryFolder } from '../../sample/support/server.js';
import { fixtureFile } from './releases.js';

const MEMBER = { displayName: 'First Name', email: 'zoe@example.test', password: 'pässword with spaces' };
const GUARDED = { displayName: 'Guarded', email: 'guarded@example.test', password: 'long enough' };

/** An account with a second factor, one spent recovery code, and a reset link that is still unused. */
async function guardedAccount(server) {
  const { access_token } = (await server.call('POST /auth/signup', { body: GUARDED })).body;
  await server.call('POST /auth/verify-email', {
    body: (await askForMail(server, 'verify-email/resend', GUARDED.email)).fields,
  });
  const { secret, recoveryCodes } = await turnOnTwoFactor(server, access_token);
  const { challenge } = await server.login(GUARDED);
  await server.call('POST /auth/two-factor', { body: { challenge, recovery_code: recoveryCodes[0] } });
  const { fields: resetLink } = await askForMail(server, 'forgot-password', GUARDED.email);
  return { login: GUARDED, secret, recoveryCodes, resetLink };
}

export async function fillSample(server) {
  async function send(route, token, body, site) {
    const reply = await server.call(route, { token, body, site });
    if (reply.status >= 300) throw new Error(`${route} answered ${reply.status}.`);
    return reply.body;
  }

  // Each link replaces the session.
  let member = await send('POST /auth/signup', undefined, MEMBER);
  member = await send('POST /auth/local', member.access_token, await oauth2Answer(server, 'demo-one'));
  member = await send('POST /auth/classic', member.access_token, await oauth1Answer(server, '1001'));
  await send('PUT /auth/me', member.access_token, { displayName: 'Zoë <b>O’Test</b> 🐦' });
  const visitor = await send('POST /auth/classic', undefined, await oauth1Answer(server, '1002'));
  const admin = await server.login(ADMIN);
  const spent = await server.login(DONOR);
  const donor = (await server.refresh(spent.refresh_token)).body;
  const ended = await server.login(DONOR);
  await send('POST /auth/logout', ended.access_token, { refresh_token: ended.refresh_token });
  const cookies = new Map();
  const params = { scope: 'openid profile email offline_access', prompt: 'consent' };
  const direct = await directTokens(server, 'demo-two', { cookies, params });

  const wren = await send('POST /api/candidates', admin.access_token, { name: 'Wren', slogan: 'Small, and "loud".' });
  for (const [{ access_token }, candidateId, cents] of [
    [member, wren.id, 100],
    [visitor, 1, 1_000_000],
    [donor, wren.id, 1250],
    [direct, 3, 799],
  ])
    await send('POST /api/donations', access_token, { candidateId, cents });

  const user = async (tokens, ways) => ({ ...ways, tokens, profile: await send('GET /auth/me', tokens.access_token) });
  const password = ({ email, password }) => ({ email, password });
  return {
    time: Date.now(),
    users: {
      member: await user(member, { login: password(MEMBER), local: 'demo-one', classic: '1001' }),
      visitor: await user(visitor, { classic: '1002' }),
      admin: await user(admin, { login: password(ADMIN) }),
      donor: await user(donor, { login: password(DONOR) }),
    },
    atProvider: await user(direct, { cookies: [...cookies] }),
    guarded: await guardedAccount(server),
    spentRefreshToken: spent.refresh_token,
    ended,
    candidates: await send('GET /api/candidates'),
    report: await send('GET /report', admin.access_token, undefined, 'reports'),
  };
}

/** Today's server, on a copy of a database that a release wrote. */
export async function serverOn(release, file) {
  const folder = temporaryFolder();
  fs.copyFileSync(fixtureFile(release, file), path.join(folder, 'sample.sqlite'));
  const removeCopy = () => fs.rmSync(folder, { recursive: true });
  const server = await startServer({ SAMPLE_DATA: folder }).catch((error) => {
    removeCopy();
    throw error;
  });
  // A migration must not trip over its own work at the next start.
  await server.restart();
  const { stop } = server;
  return Object.assign(server, { stop: () => stop().finally(removeCopy) });
}
