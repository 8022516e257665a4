// An API that checks what a real one would: the token's audience, and the proof that goes with a bound token.
import { createHash } from 'node:crypto';
import { calculateJwkThumbprint, decodeJwt, EmbeddedJWK, jwtVerify } from 'jose';
import { Reply } from '../support/site.js';

const EXPOSED = { 'access-control-expose-headers': 'dpop-nonce, www-authenticate' };

export const challenge = (header, more) => new Reply(401, {}, { ...EXPOSED, 'www-authenticate': header, ...more });

/** Starts a site for a resource. It echoes the body. `api.nonce()` gives the nonce that it demands, if any. */
export async function protectedApi(world, resource) {
  const used = new Set();

  async function faultOfProof({ headers, method, pathname }, token) {
    const checks = { typ: 'dpop+jwt', maxTokenAge: 60, clockTolerance: 10 };
    const proof = await jwtVerify(headers.dpop ?? '', EmbeddedJWK, checks).catch(() => undefined);
    if (!proof) return 'no valid proof';
    const { htm, htu, ath, jti } = proof.payload;
    const faults = {
      'another request': htm !== method || htu !== api.url + pathname,
      'another token': ath !== createHash('sha256').update(token).digest('base64url'),
      'another key': decodeJwt(token).cnf.jkt !== (await calculateJwkThumbprint(proof.protectedHeader.jwk)),
      'a used proof': used.has(jti),
    };
    used.add(jti);
    return Object.keys(faults).find((fault) => faults[fault]);
  }

  async function answer(request) {
    const { authorization = '', dpop } = request.headers;
    const [scheme, token] = authorization.split(' ');
    const claims = token?.includes('.') ? decodeJwt(token) : {};
    if (claims.aud !== resource) return new Reply(403, 'another audience');
    if (scheme !== (claims.cnf ? 'DPoP' : 'Bearer')) return new Reply(403, 'another scheme');
    const fault = claims.cnf && (await faultOfProof(request, token));
    if (fault) return new Reply(403, fault);
    const nonce = api.nonce();
    if (nonce && decodeJwt(dpop).nonce !== nonce)
      return challenge('DPoP error="use_dpop_nonce"', { 'dpop-nonce': nonce });
    return new Reply(200, `${scheme} ${request.text}`, { ...EXPOSED, ...api.headers });
  }

  const api = await world.otherSite({ fallback: answer });
  return Object.assign(api, {
    nonce: () => undefined,
    option: { [api.url]: { resource, scope: 'read' } },
  });
}

/** Posts a word through one of the three clients. Resolves with the reply's text, or with why there is none. */
export const post = (tab, url, client = 'http') =>
  tab.run(
    async ([address, name]) => {
      try {
        const headers = { 'Content-Type': 'text/plain' };
        if (name === 'xhr') {
          const builder = window.xhr().createRequest(address).withHeader('Content-Type', headers['Content-Type']);
          return (await builder.asPost().withContent('hello').send()).response;
        }
        const response = await window.app[name].fetch(address, { method: 'POST', headers, body: 'hello' });
        return response.status === 401 ? 401 : response.text();
      } catch (error) {
        return error.statusCode ?? error.code;
      }
    },
    [url, client],
  );

export const CLIENTS = ['http', 'auth', 'xhr'];
