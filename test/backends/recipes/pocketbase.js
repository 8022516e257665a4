import { randomUUID } from 'node:crypto';
import { ANY_EMAIL, BY_EMAIL, CODE, json, noContent } from '../account/parts.js';
import { refuse } from '../stand-in.js';

const DAY = 86_400;

const invalid = (field, message) => [
  400,
  { status: 400, message: 'An error occurred while validating the submitted data.', data: { [field]: { message } } },
];
const DEAD_TOKEN = invalid('token', 'Invalid or expired token.');
const checkNew = (password) =>
  password.length >= 8 || refuse(...invalid('password', 'Must be at least 8 character(s).'));

export const pocketbase = {
  heading: 'PocketBase',
  life: 7 * DAY,
  renewal: 'sliding',
  badLogin: [400, { status: 400, message: 'Failed to authenticate.', data: {} }],
  headings: ['PocketBase', 'Account flows on PocketBase'],
  twoFactor: { wrong: 400, sends: true },
  emailCode: true,
  link: (otpId) => ({ otpId, code: CODE }),
  reset: (token) => ({ token }),
  verification: (token) => ({ token }),
  resends: true,
  serve(server) {
    const { mail } = server;
    const on = (name, answer) => server.on(`POST /api/collections/users/${name}`, answer);
    const twice = (request) => ({ password: String, passwordConfirm: request.json.password });
    const session = (record) => ({
      token: server.issuedTo(record, server.jwt({ sub: undefined, iat: undefined, id: record.id })),
      record,
    });
    const mailing = (kind) => (request) => {
      mail.send(kind, json(request, ANY_EMAIL).email);
      return noContent();
    };
    let mfaId;

    on('records', (request) => {
      const { email, password } = json(request, { name: String, ...BY_EMAIL, ...twice(request) });
      if (server.accounts.has(email)) refuse(...invalid('email', 'Value must be unique.'));
      checkNew(password);
      // The hook that the manual asks for.
      mail.send('verification', email);
      return server.register(email, password);
    });
    on('auth-with-password', (request) => {
      const { identity, password } = json(request, { identity: String, password: String });
      const user = server.checkPassword(identity, password);
      if (user.isUnconfirmed) refuse(403, { status: 403, message: 'The request does not satisfy the rule.', data: {} });
      mfaId = server.asksForCode(user) && randomUUID();
      return mfaId ? refuse(401, { mfaId }) : session(user);
    });
    on('auth-refresh', (request) => {
      if (request.text) refuse(400, { standIn: 'This takes no body.' });
      const token = server.bearer(request);
      server.redeem(token, [401, { status: 401, message: 'Invalid token.', data: {} }]);
      return session(server.ownerOf(token));
    });
    on('request-otp', (request) => {
      mail.send('link', json(request, ANY_EMAIL).email);
      return { otpId: mail.read('link') };
    });
    on('auth-with-otp', (request) => {
      const isSecond = server.asksForCode(server.user(mail.sent.at(-1).to));
      const { otpId, password } = json(request, { otpId: String, password: String, ...(isSecond && { mfaId }) });
      const refusal = [400, { status: 400, message: 'Invalid or expired OTP', data: {} }];
      return session(server.user(mail.spend('link', password === CODE && otpId, refusal)));
    });
    on('request-password-reset', mailing('reset'));
    on('confirm-password-reset', (request) => {
      const { token, password } = json(request, { token: String, ...twice(request) });
      checkNew(password);
      server.accounts.set(mail.spend('reset', token, DEAD_TOKEN), password);
      return noContent();
    });
    on('request-verification', mailing('verification'));
    on('confirm-verification', (request) => {
      server.user(mail.spend('verification', json(request, { token: String }).token, DEAD_TOKEN)).isUnconfirmed = false;
      return noContent();
    });
  },
};
