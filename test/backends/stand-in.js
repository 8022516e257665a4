// What the stand-ins have in common: accounts, tokens, a clock, and no tolerance for a request in the wrong format.
import { randomUUID } from 'node:crypto';
import { jwt } from '../support/jwt.js';
import { Reply } from '../support/site.js';

/** The password has every character that a form or JSON must escape. */
export const DEMO = { name: 'demo+1@example.com', password: 'p&ss=w%rd +"é\\' };

export const JSON_BODY = 'application/json';
export const FORM_BODY = 'application/x-www-form-urlencoded';

export function refuse(status, body = '', headers = {}) {
  throw new Reply(status, body, headers);
}

/** A request's fields, if it has this encoding and exactly these names. A value other than `String` must match too. */
export function fieldsOf({ headers, json, text }, encoding, shape) {
  const fits = (value, wanted) => {
    if (typeof wanted === 'function') return value?.constructor === wanted;
    if (typeof wanted !== 'object') return value === wanted;
    return (
      Object.keys(value ?? {}).length === Object.keys(wanted).length &&
      Object.keys(wanted).every((name) => fits(value[name], wanted[name]))
    );
  };
  if (headers['content-type'] !== encoding) refuse(415, { standIn: `The body must be ${encoding}.` });
  const fields = encoding === JSON_BODY ? json : Object.fromEntries(new URLSearchParams(text));
  return fits(fields, shape) ? fields : refuse(400, { standIn: `The fields must be ${Object.keys(shape)}.` });
}

/** Secrets that work once. Those of a link have every character that a query must escape. */
function mailbox() {
  const sent = [];
  return {
    sent,
    send: (kind, to = DEMO.name) => void sent.push({ kind, to, secret: `${randomUUID()}+/=&` }),
    read: (kind) => sent.findLast((mail) => mail.kind === kind)?.secret,
    /** Gives the address that the secret was sent to. */
    spend(kind, secret, refusal) {
      const mail = sent.find((each) => each.kind === kind && each.secret === secret && !each.isSpent);
      if (!mail) refuse(...refusal);
      mail.isSpent = true;
      return mail.to;
    },
  };
}

/** Serves one entry of wire-formats.js on `site`, with `/things` as its protected resource. */
export function serveStandIn(site, format) {
  const accounts = new Map([[DEMO.name, DEMO.password]]);
  const users = new Map();
  const owners = new Map();
  const accessTokens = new Map();
  const refreshTokens = new Set();
  let skippedMs = 0;
  const now = () => Date.now() + skippedMs;
  const isLive = (token) => accessTokens.get(token) > now();

  const server = {
    url: site.url,
    site,
    accounts,
    accessTokens,
    refreshTokens,
    mail: mailbox(),
    renewals: 0,
    refusesRenewal: false,
    skip(seconds) {
      skippedMs += seconds * 1000;
    },
    on: (route, answer) =>
      site.on(route, async (request) => {
        try {
          return await answer(request);
        } catch (thrown) {
          if (thrown instanceof Reply) return thrown;
          throw thrown;
        }
      }),
    /** What is known of an account, beside its password. */
    user(email) {
      if (!users.has(email)) users.set(email, { id: `user-${users.size + 1}`, email });
      return users.get(email);
    },
    checkPassword: (name, password) =>
      accounts.get(name) === password ? server.user(name) : refuse(...format.badLogin),
    /** Makes an account. A server that `confirms` keeps it from logging in until its address is confirmed. */
    register(email, password) {
      accounts.set(email, password);
      return Object.assign(server.user(email), { isUnconfirmed: server.confirms });
    },
    asksForCode: (user) => server.wantsCode || user.hasFactor,
    issuedTo(user, token) {
      owners.set(token, user);
      return token;
    },
    ownerOf: (token) => owners.get(token),
    opaque(token = randomUUID()) {
      accessTokens.set(token, now() + (format.life ?? Infinity) * 1000);
      return token;
    },
    jwt: (claims) => server.opaque(jwt(claims, format.life, now())),
    refreshToken() {
      const token = `${randomUUID()}+/=`;
      refreshTokens.add(token);
      return token;
    },
    /** Accepts a refresh token, or the access token of a sliding session. */
    redeem(token, refusal, { rotate = true } = {}) {
      if (server.refusesRenewal || !(format.renewal === 'sliding' ? isLive(token) : refreshTokens.has(token)))
        refuse(...refusal);
      if (rotate) refreshTokens.delete(token);
      server.renewals += 1;
    },
    /** The valid token that a request carries. */
    bearer({ headers: { authorization = '' } }) {
      const prefix = `${format.prefix ?? 'Bearer'} `;
      const token = authorization.slice(prefix.length);
      return authorization.startsWith(prefix) && isLive(token) ? token : refuse(401, { standIn: 'No valid token.' });
    },
  };
  server.on('GET /things', (request) => server.bearer(request) && []);
  format.serve(server);
  return server;
}
