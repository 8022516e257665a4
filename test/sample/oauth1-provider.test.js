import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { after, before, describe, it } from 'node:test';
import OAuth from 'oauth-1.0a';
import './support/server.js';

const { listen } = await import('../../sample/server/src/http/listen.ts');
const { oauth1Site } = await import('../../sample/server/src/stand-ins/oauth1-provider.ts');

describe('the OAuth 1.0a provider', () => {
  const SECRET = "s3cret & more (it's odd!)";
  const origins = { donations: 'http://localhost:8080' };
  let listener;
  before(async () => {
    listener = await listen(0);
    origins.oauth1 = listener.origin;
    listener.serve(oauth1Site(origins, SECRET));
  });
  after(() => listener.close());

  function sign({
    key = 'donations-server',
    secret = SECRET,
    callback = `${origins.donations}/callback.html`,
    age = 0,
    query = '',
  } = {}) {
    const signer = new OAuth({
      consumer: { key, secret },
      signature_method: 'HMAC-SHA1',
      hash_function: (text, k) => createHmac('sha1', k).update(text).digest('base64'),
    });
    signer.getTimeStamp = () => Math.floor(Date.now() / 1000) - age;
    const data = { oauth_callback: callback };
    return signer.toHeader({
      ...signer.authorize({ method: 'POST', url: `${origins.oauth1}/request_token${query}`, data }),
      ...data,
    });
  }
  const ask = async (headers, query = '') =>
    (await fetch(`${origins.oauth1}/request_token${query}`, { method: 'POST', headers })).text();

  it('accepts a signed request once', async () => {
    const headers = sign();
    assert.match(await ask(headers), /^oauth_token=.+&oauth_token_secret=.+&oauth_callback_confirmed=true$/);
    assert.match(await ask(headers), /nonce/);
  });

  it('covers the query with the signature', async () => {
    assert.match(await ask(sign({ query: '?a=b%20c&a1=2' }), '?a=b%20c&a1=2'), /^oauth_token=/);
    assert.match(await ask(sign({ query: '?a=1' }), '?a=2'), /signature is wrong/);
  });

  for (const [name, change, message] of [
    ['another secret', { secret: 'other' }, /signature is wrong/],
    ['another consumer', { key: 'other' }, /consumer key/],
    ['an old timestamp', { age: 3600 }, /timestamp/],
    ['another callback', { callback: 'http://localhost:1/' }, /oauth_callback must be/],
  ]) {
    it(`refuses ${name}`, async () => assert.match(await ask(sign(change)), message));
  }
});
