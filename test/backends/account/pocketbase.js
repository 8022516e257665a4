import { randomUUID } from 'node:crypto';
import { DEMO, refuse } from '../stand-in.js';
import { baseFormat, CODE, json, noContent, ONLY_EMAIL } from './parts.js';

const base = baseFormat('PocketBase');
const REFUSED = [400, { status: 400, message: 'Invalid or expired.', data: {} }];

export const pocketbase = {
  ...base,
  headings: [base.heading, 'Account flows on PocketBase'],
  twoFactor: { wrong: 400, sends: true },
  emailCode: true,
  link: (otpId) => ({ otpId, code: CODE }),
  reset: (token) => ({ token }),
  verification: (token) => ({ token }),
  resends: true,
  serve(server) {
    const { mail } = server;
    const on = (name, answer) => server.on(`POST /api/collections/users/${name}`, answer);
    const session = () => ({ token: server.jwt(), record: { id: 'r1' } });
    const mailing = (kind) => (request) => {
      json(request, ONLY_EMAIL);
      mail.send(kind);
      return noContent();
    };
    let mfaId;

    on('auth-with-password', (request) => {
      const { identity, password } = json(request, { identity: String, password: String });
      server.checkPassword(identity, password);
      mfaId = randomUUID();
      return server.wantsCode ? refuse(401, { mfaId }) : session();
    });
    on('request-otp', (request) => {
      json(request, ONLY_EMAIL);
      mail.send('link');
      return { otpId: mail.read('link') };
    });
    on('auth-with-otp', (request) => {
      const { otpId, password } = json(request, {
        otpId: String,
        password: String,
        ...(server.wantsCode && { mfaId }),
      });
      mail.spend('link', password === CODE && otpId, REFUSED);
      return session();
    });
    on('request-password-reset', mailing('reset'));
    on('confirm-password-reset', (request) => {
      const { token, password } = json(request, {
        token: String,
        password: String,
        passwordConfirm: request.json.password,
      });
      mail.spend('reset', token, REFUSED);
      server.accounts.set(DEMO.name, password);
      return noContent();
    });
    on('request-verification', mailing('verification'));
    on('confirm-verification', (request) => {
      mail.spend('verification', json(request, { token: String }).token, REFUSED);
      return noContent();
    });
  },
};
