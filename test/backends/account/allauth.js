import { randomUUID } from 'node:crypto';
import { Reply } from '../../support/site.js';
import { DEMO, refuse } from '../stand-in.js';
import { BY_EMAIL, CODE, json, ONLY_EMAIL, RECOVERY_CODE } from './parts.js';

const failure = (code) => [400, { status: 400, errors: [{ code, message: 'Refused.' }] }];

export const allauth = {
  headings: ['django-allauth'],
  badLogin: failure('email_password_mismatch'),
  twoFactor: { wrong: 400, recovery: true, ends: (server) => server.sessions.clear() },
  emailCode: true,
  reset: (key) => ({ key }),
  verification: (key) => ({ key }),
  resends: true,
  passkeys: true,
  serve(server) {
    const { mail, party } = server;
    const sessions = (server.sessions = new Map());
    const cookieOf = ({ headers }, name) => new RegExp(`${name}=([^;]+)`).exec(headers.cookie)?.[1];
    /** A session is 'user', or the flow that it waits for. */
    const stateOf = (request) => sessions.get(cookieOf(request, 'sessionid'));

    function status(state, headers) {
      const meta = { is_authenticated: state === 'user' };
      if (state === 'user') return new Reply(200, { status: 200, data: { user: ONLY_EMAIL }, meta }, headers);
      const flows = [{ id: 'login' }, ...(state ? [{ id: state, is_pending: true }] : [])];
      return new Reply(401, { status: 401, data: { flows }, meta }, headers);
    }

    /** Django changes both cookies with the session. */
    function moveTo(request, state) {
      const id = randomUUID();
      sessions.delete(cookieOf(request, 'sessionid'));
      sessions.set(id, state);
      return status(state, {
        'set-cookie': [`sessionid=${id}; Path=/; HttpOnly`, `csrftoken=${randomUUID()}; Path=/`],
      });
    }

    const logIn = (request) => moveTo(request, server.wantsCode ? 'mfa_authenticate' : 'user');
    const on = (route, answer) =>
      server.on(route.replace(' ', ' /_allauth/browser/v1'), (request) => {
        const csrf = cookieOf(request, 'csrftoken');
        if (request.method !== 'GET' && !(csrf && csrf === request.headers['x-csrftoken'])) refuse(403);
        return answer(request);
      });
    const asUser = (answer) => (request) => {
      if (stateOf(request) !== 'user') return status(stateOf(request));
      const again = { status: 401, data: { flows: [{ id: 'reauthenticate' }] }, meta: { is_authenticated: true } };
      return server.wantsPasswordAgain ? refuse(401, again) : answer(request);
    };

    server.on('GET /things', (request) => (stateOf(request) === 'user' ? [] : refuse(401)));
    on('GET /config', (request) => {
      const csrf = cookieOf(request, 'csrftoken') ?? randomUUID();
      return new Reply(200, { status: 200, data: {} }, { 'set-cookie': `csrftoken=${csrf}; Path=/` });
    });
    on('GET /auth/session', (request) => status(stateOf(request)));
    on('DELETE /auth/session', (request) => moveTo(request, undefined));
    on('POST /auth/login', (request) => {
      const { email, password } = json(request, BY_EMAIL);
      if (stateOf(request) === 'user') refuse(409, { status: 409 });
      return server.checkPassword(email, password) && logIn(request);
    });
    on('POST /auth/2fa/authenticate', (request) => {
      if (stateOf(request) !== 'mfa_authenticate') return status(undefined);
      const isRight = [CODE, RECOVERY_CODE].includes(json(request, { code: String }).code);
      return isRight ? moveTo(request, 'user') : refuse(...failure('incorrect_code'));
    });
    on('POST /auth/code/request', (request) => json(request, ONLY_EMAIL) && moveTo(request, 'login_by_code'));
    on('POST /auth/code/confirm', (request) => {
      if (stateOf(request) !== 'login_by_code') refuse(409, { status: 409 });
      return json(request, { code: String }).code === CODE ? logIn(request) : refuse(...failure('incorrect_code'));
    });
    on('POST /auth/password/request', (request) => {
      json(request, ONLY_EMAIL);
      mail.send('reset');
      return { status: 200 };
    });
    on('POST /auth/password/reset', (request) => {
      const { key, password } = json(request, { key: String, password: String });
      mail.spend('reset', key, failure('invalid_password_reset'));
      server.accounts.set(DEMO.name, password);
      return status(stateOf(request));
    });
    on('POST /auth/email/verify/resend', () => {
      mail.send('verification');
      return { status: 200 };
    });
    on('POST /auth/email/verify', (request) => {
      mail.spend('verification', json(request, { key: String }).key, failure('invalid_or_expired_key'));
      return status(stateOf(request));
    });
    on(
      'GET /account/authenticators/webauthn',
      asUser(async () => ({ data: { creation_options: { publicKey: await party.creationOptions() } } })),
    );
    on(
      'POST /account/authenticators/webauthn',
      asUser(async (request) => {
        const { credential } = json(request, { name: String, credential: Object });
        return (await party.register(credential)) ? { status: 200 } : refuse(...failure('incorrect_code'));
      }),
    );
    on('GET /auth/webauthn/login', async () => ({
      data: { request_options: { publicKey: await party.requestOptions() } },
    }));
    on('POST /auth/webauthn/login', async (request) => {
      const isValid = await party.verify(json(request, { credential: Object }).credential);
      return isValid ? moveTo(request, 'user') : refuse(...failure('incorrect_code'));
    });
  },
};
