// Does what a user does away from the app: reads mail, and works an authenticator app.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { until } from '../../support/waiting.js';

/** Newest first. */
export async function mailsTo(server, email) {
  const { body } = await server.call('GET /mails.json', { site: 'inbox' });
  return body.filter(({ to }) => to === email);
}

/** Adds the mail's link, the fields in the link's query, and the code if it has one. */
export function readMail(mail) {
  const link = new URL(/http\S+/.exec(mail.text)[0]);
  return { ...mail, link, fields: Object.fromEntries(link.searchParams), code: /is (\d{6})\./.exec(mail.text)?.[1] };
}

/** Posts the address to a route under /auth, and resolves with the mail that this brings. */
export async function askForMail(server, route, email) {
  const before = (await mailsTo(server, email)).length;
  assert.equal((await server.call(`POST /auth/${route}`, { body: { email } })).status, 202);
  return until(async () => {
    const mails = await mailsTo(server, email);
    return mails.length > before && readMail(mails[0]);
  });
}

/** A new account whose address is confirmed, with its tokens. */
export async function verifiedUser(server) {
  const user = await server.signup();
  const { fields } = readMail(await until(async () => (await mailsTo(server, user.email))[0]));
  assert.equal((await server.call('POST /auth/verify-email', { body: fields })).status, 200);
  return user;
}

/** RFC 6238, written out so that the server's library is not checked against itself. */
export function appCode(base32Secret, time = Date.now()) {
  const bits = [...base32Secret].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  );
  const step = Buffer.alloc(8);
  step.writeBigUInt64BE(BigInt(Math.floor(time / 30_000)));
  const hash = createHmac('sha1', key).update(step).digest();
  const number = hash.readUInt32BE(hash.at(-1) & 0xf) & 0x7fffffff;
  return String(number % 1_000_000).padStart(6, '0');
}

/** Spends the code of this half minute. Resolves with the secret and the recovery codes. */
export async function turnOnTwoFactor(server, token) {
  const { secret } = (await server.call('POST /auth/two-factor/setup', { token })).body;
  const { status, body } = await server.call('POST /auth/two-factor/enable', {
    token,
    body: { code: appCode(secret) },
  });
  assert.equal(status, 200);
  return { secret, ...body };
}

/** Stops the date for the rest of the test, and returns a function that moves it on. */
export function stopClock(t) {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  return ({ minutes = 0, seconds = 0 }) => t.mock.timers.tick((minutes * 60 + seconds) * 1000);
}

export const databaseText = (server) => fs.readFileSync(path.join(server.dataFolder, 'sample.sqlite'), 'latin1');
