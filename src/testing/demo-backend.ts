import { isObject, type JsonObject, parseJson } from '../core/base/json.js';
import { jwtClaims } from '../core/base/jwt.js';
import { randomText } from '../core/base/random.js';
import { check, isText, listOf } from '../core/config/checks.js';
import type { Core, FeatureDefinition } from '../core/core.js';
import type { Hooks } from '../core/hooks.js';
import type { OwnRequest } from '../core/http/request.js';
import { storedValue } from '../core/session/storage-keys.js';
import type { BackendPreset, CurrentOptions } from '../features/all-options.js';
import { renewal } from '../features/renewal/index.js';
import { userProfile } from '../features/user/index.js';
import { ownAddress } from '../features/user/request.js';
import { createDemoAccounts, type DemoUser } from './demo-accounts.js';
import { unsignedJwt } from './unsigned-jwt.js';

const TOKEN_SECONDS = 3600;

const reply = (status: number, body: object): Response => new Response(JSON.stringify(body), { status });
const invalid = (field: string, complaint: string): Response => reply(422, { errors: { [field]: [complaint] } });
const refused = (): Response => reply(401, {});

/** Puts a value where an option of the app looks for it, so that the options for its real server work here too. */
function under(prop: unknown, value: unknown): object | undefined {
  const keys = isText(prop) ? prop.split('.') : [];
  return keys.length ? (keys.reduceRight((inner, key) => ({ [key]: inner }), value) as object) : undefined;
}

function fieldsIn(payload = ''): JsonObject {
  const parsed = parseJson(payload);
  return isObject(parsed) ? parsed : Object.fromEntries(new URLSearchParams(payload));
}

/** What a visitor must not give themselves, or see again. */
const withoutGuarded = (fields: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !/password|^(id|email|roles|permissions)$/i.test(key)));

function install(core: Core<CurrentOptions>, users: DemoUser[]): Hooks {
  const { options } = core;
  const accounts = createDemoAccounts(users, storedValue(options, 'demo'));

  function tokensFor(sessionId: string | undefined): Response {
    const profile = accounts.profileOf(sessionId);
    if (!profile) return reply(401, { code: 'wrong_credentials' });
    const accessToken = unsignedJwt({ sub: profile.id, jti: `${sessionId} ${randomText()}` });
    const usual = { access_token: accessToken, refresh_token: sessionId, expires_in: TOKEN_SECONDS };
    return reply(200, { ...usual, ...under(options.responseTokenProp, accessToken) });
  }

  function logIn({ email, password }: JsonObject): Response {
    const earlier = accounts.latest();
    const sessionId = accounts.logIn(String(email), String(password));
    // A browser has one cookie.
    if (sessionId && options.session === 'cookie') accounts.logOut(earlier);
    return tokensFor(sessionId);
  }

  function signUp(fields: JsonObject): Response {
    const { email, password } = fields;
    if (!isText(email)) return invalid('email', 'Enter an email address.');
    if (!isText(password)) return invalid('password', 'Choose a password.');
    if (accounts.has(email)) return invalid('email', 'That address has an account already.');
    accounts.add({ name: fields.displayName, ...withoutGuarded(fields), email, password });
    return options.loginOnSignup ? logIn(fields) : reply(201, {});
  }

  function answer({ endpoint, method, headers, payload }: OwnRequest): Response | undefined {
    const fields = fieldsIn(payload);
    const [named] = String(jwtClaims(headers[options.authHeader]?.split(' ').at(-1))?.jti).split(' ');
    const isByCookie =
      options.session === 'cookie' || (options.refreshWith === 'cookie' && !headers[options.authHeader]);
    const sessionId = isByCookie ? accounts.latest() : ((fields.refresh_token as string) ?? named);
    if (endpoint === options.loginUrl) return logIn(fields);
    if (endpoint === options.signupUrl) return signUp(fields);
    if (endpoint === options.refreshTokenUrl) return accounts.profileOf(sessionId) ? tokensFor(sessionId) : refused();
    if (endpoint === options.logoutUrl) {
      accounts.logOut(sessionId);
      return reply(200, {});
    }
    if (endpoint !== options.profileUrl && endpoint !== ownAddress(core)) return undefined;
    const email = accounts.profileOf(sessionId)?.email;
    if (!isText(email)) return refused();
    if (method !== 'GET') accounts.edit(email, withoutGuarded(fields));
    const profile = accounts.profileOf(sessionId) ?? {};
    return reply(200, under(options.responseUserProp, profile) ?? profile);
  }

  core.warn('demoBackend is not for production: its users and passwords are in the page, and anyone can read them.');
  return { answer };
}

/** A backend in the page, for the option `backend`, so that an app can be built before its server exists. */
export function demoBackend(options: { users?: DemoUser[] } = {}): BackendPreset {
  check("demoBackend's argument", options, [
    '{ users }',
    () => isObject(options) && Object.keys(options).every((key) => key === 'users'),
  ]);
  const { users = [] } = options;
  check(
    "demoBackend's users",
    users,
    listOf(
      'objects with an email and a password',
      (user) => isObject(user) && isText(user.email) && isText(user.password),
    ),
  );
  const demo: FeatureDefinition<CurrentOptions> = { feature: 'demoBackend', install: (core) => install(core, users) };
  return {
    options: { loadUser: true, refreshTokenUrl: '/auth/refresh', logoutUrl: '/auth/logout' },
    features: [renewal(), userProfile(), demo],
  };
}
