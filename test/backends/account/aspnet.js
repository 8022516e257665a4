import { Reply } from '../../support/site.js';
import { DEMO, refuse } from '../stand-in.js';
import { baseFormat } from '../wire-formats.js';
import { BY_EMAIL, CODE, json, ONLY_EMAIL, RECOVERY_CODE } from './parts.js';

const base = baseFormat('ASP.NET Core Identity');
const problem = (detail) => refuse(401, { title: 'Unauthorized', status: 401, detail });

export const aspnet = {
  ...base,
  headings: [base.heading, 'Account flows on ASP.NET Core Identity'],
  twoFactor: { wrong: 401, recovery: true },
  reset: (code) => ({ email: DEMO.name, code }),
  verification: (code) => ({ userId: 'u1', code }),
  resends: true,
  serve(server) {
    const { mail } = server;
    const mailing = (kind) => (request) => {
      json(request, ONLY_EMAIL);
      mail.send(kind);
      return '';
    };
    server.on('POST /login', (request) => {
      const codeField = ['twoFactorCode', 'twoFactorRecoveryCode'].find((name) => name in request.json);
      const fields = json(request, codeField ? { ...BY_EMAIL, [codeField]: String } : BY_EMAIL);
      server.checkPassword(fields.email, fields.password);
      if (server.wantsCode && !codeField) problem('RequiresTwoFactor');
      if (server.wantsCode && fields.twoFactorCode !== CODE && fields.twoFactorRecoveryCode !== RECOVERY_CODE)
        problem('Failed');
      return {
        tokenType: 'Bearer',
        accessToken: server.opaque(),
        expiresIn: base.life,
        refreshToken: server.refreshToken(),
      };
    });
    server.on('POST /forgotPassword', mailing('reset'));
    server.on('POST /resetPassword', (request) => {
      const { resetCode, newPassword } = json(request, { ...ONLY_EMAIL, resetCode: String, newPassword: String });
      mail.spend('reset', resetCode, [400, { errors: { InvalidToken: ['Invalid token.'] } }]);
      server.accounts.set(DEMO.name, newPassword);
      return '';
    });
    server.on('POST /resendConfirmationEmail', mailing('verification'));
    server.on('GET /confirmEmail', ({ query }) => {
      mail.spend('verification', query.get('userId') === 'u1' && query.get('code'), [401]);
      return new Reply(200, 'Confirmed.', { 'content-type': 'text/plain' });
    });
  },
};
