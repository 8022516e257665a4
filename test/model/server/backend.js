// The app's backend and APIs. Each route has a `kind`, by which a sequence picks a call for trouble.
import { randomBytes } from 'node:crypto';
import { jwt } from '../../support/jwt.js';
import { hasNamedTokens, isOpenId, NAMINGS, TOKEN_SECONDS, usesCookie } from '../features.js';
import { beginSignIn, openSession } from '../world.js';

const DEMANDS = { level: ', acr_values="mfa"', plain: '' };

const random = () => randomBytes(12).toString('hex');
const bodyOf = ({ request }) => JSON.parse(request.body || '{}');
const bearerOf = ({ request }) => request.headers.authorization?.split(' ')[1];
const cookieOf = ({ request }) => /\bsid=(\w+)/.exec(request.headers.cookie ?? '')?.[1];

function reply(response, status, body = {}) {
  response.statusCode = status;
  response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
}

function demandStepUp(response, demand) {
  const challenge = `Bearer error="insufficient_user_authentication"${DEMANDS[demand]}`;
  reply(response.setHeader('www-authenticate', challenge), 401);
}

/** Notes a secret that stands for a session. One that `expires` is an access token. */
export function issue(world, session, secret, { expires } = {}) {
  world.secrets.set(secret, { session, until: expires ? world.now + TOKEN_SECONDS * 1000 : Infinity });
  return secret;
}

function sessionOf(world, secret) {
  const { session, until } = world.secrets.get(secret) ?? {};
  return session?.isAlive && world.now < until ? session : undefined;
}

/** The session as whose user a call arrives. */
const callerOf = (world, call) => sessionOf(world, world.mix.session === 'cookie' ? cookieOf(call) : bearerOf(call));

function tokensFor(world, session) {
  const { mix } = world;
  if (mix.session === 'cookie') return {};
  const names = NAMINGS[mix.naming](session.user);
  const token = hasNamedTokens(mix) ? jwt({ sub: undefined, ...names }, TOKEN_SECONDS) : random();
  return {
    access_token: issue(world, session, token, { expires: true }),
    expires_in: TOKEN_SECONDS,
    refresh_token: mix.session === 'refreshToken' ? issue(world, session, random()) : undefined,
  };
}

/** With `returnTo`, a window has come, and is sent there. */
function signIn(world, attempt, response, returnTo) {
  const session = openSession(world, attempt);
  if (usesCookie(world.mix))
    response.setHeader('set-cookie', `sid=${issue(world, session, random())}; Path=/; HttpOnly`);
  if (returnTo) response.writeHead(303, { location: returnTo }).end();
  else reply(response, 200, tokensFor(world, session));
}

function signInOrChallenge(world, attempt, response) {
  if (world.mix.secondFactor) reply(response, 200, { two_factor: true, challenge: attempt.id });
  else signIn(world, attempt, response);
}

/** The secret that a renewal or a logout names its session by. */
function keptBy({ mix }, call) {
  if (usesCookie(mix)) return cookieOf(call);
  const { refresh_token, token } = bodyOf(call);
  return refresh_token ?? token ?? bearerOf(call);
}

const asUser = (answer) => (world, call, response) => {
  const session = callerOf(world, call);
  if (session) answer(world, session, response, call);
  else reply(response, 401);
};

/** A route for what a user does. `idIn(call)` finds the request's id, and `bodyFor` carries it out. */
const action = (kind, idIn, bodyFor = () => ({})) => ({
  kind,
  note(world, call) {
    call.session = callerOf(world, call);
    call.sends = world.requests[idIn(call)];
  },
  answer: asUser((world, session, response, call) => {
    call.isCarriedOut = true;
    reply(response, 200, bodyFor(world, session, call));
  }),
});

const api = action('api', ({ url }) => url.searchParams.get('id'));

/** Wants a sign-in or a password that is newer than the request. */
function answerPayout(world, call, response) {
  const session = callerOf(world, call);
  const isProved = !session || (session.confirmedAt ?? session.openedAt) > call.sends.madeAt;
  if (isProved) api.answer(world, call, response);
  else if (isOpenId(world.mix)) demandStepUp(response, 'level');
  else reply(response, 403, { code: 'confirm_identity' });
}

const confirmation = action(
  'account',
  (call) => bodyOf(call).password,
  (world, session) => void (session.confirmedAt = world.step),
);

export const BACKEND = {
  '/auth/login': {
    kind: 'signIn',
    answer(world, call, response) {
      const { attempt, password } = bodyOf(call);
      signInOrChallenge(world, world.attempts[attempt ?? password], response);
    },
  },
  '/auth/two-factor': {
    kind: 'signIn',
    note: (world, call) => (call.answers = world.attempts[bodyOf(call).challenge]),
    answer: (world, call, response) => signIn(world, call.answers, response),
  },
  '/auth/social': {
    kind: 'signIn',
    note(world, call) {
      call.exchanges = world.attempts[bodyOf(call).code];
      call.session = callerOf(world, call);
      call.hasToken = Boolean(bearerOf(call));
    },
    answer(world, { exchanges, session, hasToken }, response) {
      if (session?.isAlive) reply(response, 200, tokensFor(world, session));
      else if (hasToken) reply(response, 401);
      else signInOrChallenge(world, exchanges, response);
    },
  },
  '/auth/refresh': {
    kind: 'refresh',
    answer(world, call, response) {
      const session = sessionOf(world, keptBy(world, call));
      reply(response, session ? 200 : 401, session && tokensFor(world, session));
    },
  },
  '/auth/logout': {
    kind: 'logout',
    answer(world, call, response) {
      const session = world.secrets.get(keptBy(world, call))?.session;
      if (session) session.isAlive = false;
      call.isCarriedOut = true;
      if (usesCookie(world.mix)) response.setHeader('set-cookie', 'sid=; Path=/; Max-Age=0');
      reply(response, 200);
    },
  },
  '/auth/me': {
    kind: 'profile',
    // The ticket tells the test whose profile a tab holds, and tells the plugin nothing.
    answer: asUser((world, session, response) =>
      reply(response, 200, { ...NAMINGS[world.mix.naming](session.user), ticket: session.ticket }),
    ),
  },
  '/auth/reset-password': { kind: 'reset', answer: (_world, _call, response) => reply(response, 200) },
  '/auth/change-password': action(
    'account',
    (call) => bodyOf(call).current_password,
    (world, session, call) => (call.tokens = bodyOf(call).password === 'with tokens' ? tokensFor(world, session) : {}),
  ),
  '/auth/confirm-password': {
    ...confirmation,
    answer: (world, call, response) =>
      call.session?.user === call.sends.for?.user ? confirmation.answer(world, call, response) : reply(response, 401),
  },
  '/auth/sessions': {
    kind: 'list',
    answer: asUser((_world, _session, response) => reply(response, 200, [{ id: 'own', current: true }])),
  },
  '/auth/sessions/own': action(
    'account',
    () => undefined,
    (_world, session, call) => {
      session.isAlive = false;
      session.mayEnd = call.endsOwn = true;
    },
  ),
  '/login-page': {
    answer: (world, { url: { searchParams } }, response) =>
      signIn(world, beginSignIn(world, { user: searchParams.get('user') }), response, searchParams.get('to')),
  },
  '/api/start': api,
  '/api/orders': api,
  '/api/reports': api,
  '/api/payouts': { ...api, answer: answerPayout },
  '/api/vault': {
    kind: 'demand',
    answer: asUser((_world, _session, response, { url }) => demandStepUp(response, url.searchParams.get('demand'))),
  },
};
