// What each token backend takes and answers. `life` is in seconds, and `badLogin` is a status and a body.
import { randomUUID } from 'node:crypto';
import { Reply } from '../support/site.js';
import { devise } from './recipes/devise.js';
import { jhipster } from './recipes/jhipster.js';
import { pocketbase } from './recipes/pocketbase.js';
import { supabase } from './recipes/supabase.js';
import { fieldsOf, FORM_BODY, JSON_BODY, refuse } from './stand-in.js';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const BY_USERNAME = { username: String, password: String };
const BY_EMAIL = { email: String, password: String };
const PASSWORD_GRANT = { grant_type: 'password', ...BY_USERNAME };
const REFRESH_GRANT = { grant_type: 'refresh_token', refresh_token: String };
const INVALID_GRANT = [400, { error: 'invalid_grant' }];
const DRF_BAD_LOGIN = [400, { non_field_errors: ['Unable to log in.'] }];

/** A login handler. The first field that is a free string names the user. */
const login = (server, encoding, shape, reply) => (request) => {
  const fields = fieldsOf(request, encoding, shape);
  const name = fields[Object.keys(shape).find((key) => shape[key] === String)];
  return reply(server.checkPassword(name, fields.password));
};

const signup = (server, shape, reply) => (request) => {
  const { email, password } = fieldsOf(request, JSON_BODY, shape);
  server.accounts.set(email, password);
  return reply();
};

/** An OAuth 2 token endpoint, which takes both grants as forms. */
function tokenEndpoint(server, client, loginExtras, reply) {
  return (request) => {
    if (new URLSearchParams(request.text).get('grant_type') !== 'refresh_token') {
      return login(server, FORM_BODY, { ...PASSWORD_GRANT, ...client, ...loginExtras }, reply)(request);
    }
    server.redeem(fieldsOf(request, FORM_BODY, { ...REFRESH_GRANT, ...client }).refresh_token, INVALID_GRANT);
    return reply();
  };
}

const simpleJwt = (rotate) => ({
  heading: 'Simple JWT',
  variant: rotate && 'rotating',
  life: 5 * MINUTE,
  renewal: 'refreshToken',
  revokes: 'refreshTokens',
  badLogin: [401, { detail: 'No active account.' }],
  serve(server) {
    const pair = () => ({ access: server.jwt(), refresh: server.refreshToken() });
    server.on('POST /api/token/', login(server, JSON_BODY, BY_USERNAME, pair));
    server.on('POST /api/token/refresh/', (request) => {
      server.redeem(
        fieldsOf(request, JSON_BODY, { refresh: String }).refresh,
        [401, { detail: 'Token is invalid', code: 'token_not_valid' }],
        { rotate },
      );
      return rotate ? pair() : { access: server.jwt() };
    });
    server.on('POST /api/token/blacklist/', (request) =>
      server.refreshTokens.delete(fieldsOf(request, JSON_BODY, { refresh: String }).refresh) ? {} : refuse(401),
    );
  },
});

const owin = (renews) => ({
  heading: 'OWIN',
  variant: renews && 'with refresh tokens',
  life: 20 * MINUTE,
  renewal: renews && 'refreshToken',
  badLogin: INVALID_GRANT,
  serve: (server) =>
    server.on(
      'POST /Token',
      tokenEndpoint(server, {}, {}, () => ({
        access_token: server.opaque(),
        token_type: 'bearer',
        expires_in: 20 * MINUTE,
        userName: 'demo',
        '.issued': new Date().toUTCString(),
        '.expires': new Date(Date.now() + 20 * MINUTE * 1000).toUTCString(),
        refresh_token: renews ? server.refreshToken() : undefined,
      })),
    ),
});

const strapi = (renews) => ({
  heading: 'Strapi',
  variant: renews && 'with refresh tokens',
  life: 30 * MINUTE,
  renewal: renews && 'refreshToken',
  signup: 'signs in',
  badLogin: [
    400,
    { data: null, error: { status: 400, name: 'ValidationError', message: 'Invalid identifier or password' } },
  ],
  serve(server) {
    const tokens = () => ({
      jwt: server.jwt({ sub: undefined, id: 1 }),
      refreshToken: renews ? server.refreshToken() : undefined,
    });
    const reply = () => ({ ...tokens(), user: { id: 1 } });
    server.on('POST /api/auth/local', login(server, JSON_BODY, { identifier: String, password: String }, reply));
    server.on('POST /api/auth/local/register', signup(server, { username: String, ...BY_EMAIL }, reply));
    server.on('POST /api/auth/refresh', (request) => {
      if (!renews) refuse(404);
      server.redeem(fieldsOf(request, JSON_BODY, { refreshToken: String }).refreshToken, [
        401,
        { data: null, error: { status: 401 } },
      ]);
      return tokens();
    });
  },
});

export const wireFormats = [
  {
    heading: 'djangorestframework-jwt',
    prefix: 'JWT',
    life: 5 * MINUTE,
    renewal: 'sliding',
    badLogin: DRF_BAD_LOGIN,
    serve(server) {
      const claims = { sub: undefined, iat: undefined, user_id: 1, orig_iat: Math.floor(Date.now() / 1000) };
      const reply = () => ({ token: server.jwt(claims) });
      server.on('POST /api-token-auth/', login(server, JSON_BODY, BY_USERNAME, reply));
      server.on('POST /api-token-refresh/', (request) => {
        server.redeem(fieldsOf(request, JSON_BODY, { token: String }).token, [
          400,
          { non_field_errors: ['Refresh has expired.'] },
        ]);
        return reply();
      });
    },
  },
  simpleJwt(false),
  simpleJwt(true),
  {
    heading: 'DRF tokens',
    prefix: 'Token',
    badLogin: DRF_BAD_LOGIN,
    serve: (server) =>
      server.on(
        'POST /api-token-auth/',
        login(server, JSON_BODY, BY_USERNAME, () => ({ token: server.opaque() })),
      ),
  },
  {
    heading: 'ASP.NET Core Identity',
    life: HOUR,
    renewal: 'refreshToken',
    signup: 'then log in',
    badLogin: [401, { title: 'Unauthorized', status: 401, detail: 'Failed' }],
    serve(server) {
      const reply = () => ({
        tokenType: 'Bearer',
        accessToken: server.opaque(),
        expiresIn: HOUR,
        refreshToken: server.refreshToken(),
      });
      server.on('POST /login', login(server, JSON_BODY, BY_EMAIL, reply));
      server.on(
        'POST /register',
        signup(server, BY_EMAIL, () => ''),
      );
      server.on('POST /refresh', (request) => {
        server.redeem(fieldsOf(request, JSON_BODY, { refreshToken: String }).refreshToken, [401]);
        return reply();
      });
    },
  },
  owin(false),
  owin(true),
  {
    heading: 'Laravel Passport',
    life: 365 * DAY,
    renewal: 'refreshToken',
    badLogin: INVALID_GRANT,
    serve: (server) =>
      server.on(
        'POST /oauth/token',
        tokenEndpoint(server, { client_id: 'your-client-id' }, { scope: '' }, () => {
          server.accessTokens.clear();
          return {
            token_type: 'Bearer',
            expires_in: 365 * DAY,
            access_token: server.jwt(),
            refresh_token: server.refreshToken(),
          };
        }),
      ),
  },
  {
    heading: 'Laravel Sanctum with tokens',
    badLogin: [422, { message: 'Wrong credentials.', errors: { email: ['Wrong credentials.'] } }],
    serve: (server) =>
      server.on(
        'POST /sanctum/token',
        login(server, JSON_BODY, { ...BY_EMAIL, device_name: String }, () => server.opaque(`1|${randomUUID()}`)),
      ),
  },
  devise,
  {
    heading: 'FastAPI',
    life: 30 * MINUTE,
    badLogin: [401, { detail: 'Incorrect username or password' }],
    serve: (server) =>
      server.on(
        'POST /token',
        login(server, FORM_BODY, PASSWORD_GRANT, () => ({
          access_token: server.jwt({ iat: undefined }),
          token_type: 'bearer',
        })),
      ),
  },
  jhipster,
  strapi(false),
  strapi(true),
  {
    heading: 'NestJS',
    life: MINUTE,
    badLogin: [401, { statusCode: 401, message: 'Unauthorized' }],
    serve: (server) =>
      server.on(
        'POST /auth/login',
        login(server, JSON_BODY, BY_USERNAME, ({ email }) => ({ access_token: server.jwt({ username: email }) })),
      ),
  },
  {
    heading: 'Directus',
    life: 15 * MINUTE,
    renewal: 'refreshToken',
    revokes: 'refreshTokens',
    badLogin: [
      401,
      { errors: [{ message: 'Invalid user credentials.', extensions: { code: 'INVALID_CREDENTIALS' } }] },
    ],
    serve(server) {
      const reply = () => ({
        data: { access_token: server.jwt(), refresh_token: server.refreshToken(), expires: 15 * MINUTE * 1000 },
      });
      const tokenOf = (request) => fieldsOf(request, JSON_BODY, { refresh_token: String, mode: 'json' }).refresh_token;
      server.on('POST /auth/login', login(server, JSON_BODY, BY_EMAIL, reply));
      server.on('POST /auth/refresh', (request) => {
        server.redeem(tokenOf(request), [
          403,
          { errors: [{ message: 'Invalid token.', extensions: { code: 'INVALID_TOKEN' } }] },
        ]);
        return reply();
      });
      server.on('POST /auth/logout', (request) => new Reply(server.refreshTokens.delete(tokenOf(request)) ? 204 : 401));
    },
  },
  supabase,
  pocketbase,
];

/** The stand-in that serves a recipe's login, on which its account flows build. */
export const baseFormat = (heading) => wireFormats.find((format) => format.heading === heading);
