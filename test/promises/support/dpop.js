// A provider and APIs that take a token only with a proof by its key, and the states that DPoP leaves a browser in.
import assert from 'node:assert/strict';
import { createHash, randomUUID } from 'node:crypto';
import { calculateJwkThumbprint, decodeJwt, EmbeddedJWK, jwtVerify } from 'jose';
import { jwt } from '../../support/jwt.js';
import { Reply } from '../../support/site.js';
import { until } from '../../support/waiting.js';
import { API, APP, idToken, ISSUER } from './app.js';
import { leaveFor, LIFE_SECONDS } from './browser-states.js';

/** The first takes the session's own token. The recording calls the second too, but never the third. */
export const [OWN, ORDERS, STOCK] = [`${APP}/api/own`, `${API}/orders`, `${API}/stock`];

export const OPEN_ID = {
  dpop: true,
  scope: 'openid offline_access',
  apis: { [ORDERS]: { resource: ORDERS }, [STOCK]: { resource: STOCK } },
};

/**
 * Has the world's sites answer as servers whose clocks stand at `time`. `earlier` is what they have issued before: each
 * reply of the token endpoint, with its `audience` and the thumbprint `jkt` of the key that it is bound to.
 */
export function dpopServers({ site, provider, api }, time, earlier = []) {
  const issued = [...earlier];
  const usedProofs = new Set();

  /** The thumbprint of the key that made the request's proof. Undefined unless the proof is new, valid and for this request. */
  async function provenKey({ method, headers }, url, token) {
    const checks = { typ: 'dpop+jwt', currentDate: new Date(time), maxTokenAge: 10, requiredClaims: ['jti'] };
    const proof = await jwtVerify(headers.dpop, EmbeddedJWK, checks).catch(() => undefined);
    if (!proof || usedProofs.has(proof.payload.jti)) return undefined;
    const { htm, htu, ath, jti } = proof.payload;
    usedProofs.add(jti);
    const fits =
      htm === method && htu === url && ath === (token && createHash('sha256').update(token).digest('base64url'));
    return fits ? calculateJwkThumbprint(proof.protectedHeader.jwk) : undefined;
  }

  /** A code is the nonce of its sign-in, so the provider need remember nothing of one that is under way. */
  provider.on('POST /token', async (request) => {
    const { code, refresh_token, resource: audience = OWN } = Object.fromEntries(new URLSearchParams(request.text));
    const jkt = await provenKey(request, `${ISSUER}/token`);
    if (!jkt) return new Reply(400, { error: 'invalid_dpop_proof' });
    const latest = issued.findLast((each) => each.jkt === jkt);
    if (!code && latest?.reply.refresh_token !== refresh_token) return new Reply(400, { error: 'invalid_grant' });
    const reply = {
      access_token: jwt(
        { sub: 'user-1', aud: audience, roles: ['admin'], jti: randomUUID(), cnf: { jkt } },
        3600,
        time,
      ),
      token_type: 'DPoP',
      expires_in: LIFE_SECONDS,
      refresh_token: randomUUID(),
      id_token: code && idToken({ nonce: code }, time),
    };
    issued.push({ audience, jkt, reply });
    return reply;
  });

  for (const url of [OWN, ORDERS, STOCK]) {
    (url === OWN ? site : api).on(`GET ${new URL(url).pathname}`, async (request) => {
      const token = /^DPoP (.+)/.exec(request.headers.authorization)?.[1];
      if (!issued.some(({ audience, reply }) => audience === url && reply.access_token === token))
        return new Reply(403, { refused: 'token' });
      const jkt = await provenKey(request, url, token);
      return jkt === decodeJwt(token).cnf.jkt ? { token, jkt } : new Reply(403, { refused: 'proof' });
    });
  }
  // Proofs go by the clock of the app's own server.
  site.on('HEAD /', new Reply(200, '', { date: new Date(time).toUTCString() }));
  return { issued };
}

/** What an API saw of a request by the app: the `token` and the key `jkt`, or which of the two it `refused`. */
export const seenBy = (tab, url) => tab.run(async (address) => (await window.app.http.fetch(address)).json(), url);

/** The way back from the provider's page, for a sign-in that has `sent` these parameters. */
export const answerTo = (sent) => `/?code=${sent.nonce}&state=${sent.state}`;

export async function signIn(tab, options) {
  const { sent } = await leaveFor({ tab }, 'corp', undefined, undefined, options);
  await tab.page.goto(APP + answerTo(sent));
  await tab.started();
  await until(tab.signedIn);
}

async function signInAndWork({ tab, issued }, options) {
  await signIn(tab, options);
  assert.equal((await tab.call('updateToken')).error, undefined);
  for (const url of [OWN, ORDERS]) assert.equal((await seenBy(tab, url)).jkt, issued[0].jkt);
}

export const DPOP_STATES = {
  remembered: signInAndWork,
  notRemembered: (scene) => signInAndWork(scene, { remember: false }),
  redirect: (scene) => leaveFor(scene, 'corp', '#/orders/9'),
};
