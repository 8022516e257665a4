import { Reply } from '../../support/site.js';
import { DEMO, refuse } from '../stand-in.js';
import { baseFormat } from '../wire-formats.js';
import { BY_EMAIL, CODE, json, noContent, ONLY_EMAIL } from './parts.js';

const base = baseFormat('Directus');
const failure = (status, code) => [status, { errors: [{ message: 'Refused.', extensions: { code } }] }];

export const directus = {
  ...base,
  headings: [base.heading, 'Account flows on Directus'],
  twoFactor: { wrong: 401 },
  reset: (token) => ({ token }),
  verification: (token) => ({ token }),
  serve(server) {
    const { mail } = server;
    base.serve(server);
    server.on('POST /auth/login', (request) => {
      const { email, password, otp } = json(request, 'otp' in request.json ? { ...BY_EMAIL, otp: String } : BY_EMAIL);
      server.checkPassword(email, password);
      if (server.wantsCode && otp !== CODE) refuse(...failure(401, 'INVALID_OTP'));
      return { data: { access_token: server.jwt(), refresh_token: server.refreshToken(), expires: base.life * 1000 } };
    });
    server.on('POST /auth/password/request', (request) => {
      json(request, { ...ONLY_EMAIL, reset_url: `${request.headers.origin}/reset` });
      mail.send('reset');
      return noContent();
    });
    server.on('POST /auth/password/reset', (request) => {
      const { token, password } = json(request, { token: String, password: String });
      mail.spend('reset', token, failure(403, 'FORBIDDEN'));
      server.accounts.set(DEMO.name, password);
      return noContent();
    });
    server.on('GET /users/register/verify-email', ({ query }) => {
      mail.spend('verification', query.get('token'), failure(403, 'INVALID_TOKEN'));
      return new Reply(302, '', { location: '/admin/users/u1' });
    });
    server.on('GET /admin/users/u1', () => '<!doctype html><title>Admin</title>');
  },
};
