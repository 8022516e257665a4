import { Reply } from '../../support/site.js';
import { sanctum, USER } from '../sanctum.js';
import { DEMO, refuse } from '../stand-in.js';
import { BY_EMAIL, CODE, json, noContent, ONLY_EMAIL, RECOVERY_CODE } from './parts.js';

const invalid = (field) => [422, { message: 'Invalid.', errors: { [field]: ['Invalid.'] } }];

export const fortify = {
  ...sanctum,
  headings: ['Laravel Sanctum with cookies', 'Account flows on Laravel Fortify'],
  twoFactor: { wrong: 422, recovery: true },
  reset: (token) => ({ token, email: DEMO.name }),
  verification: (signature) => ({ signature, id: '1', hash: 'h1', expires: '99' }),
  verifiesSignedIn: true,
  resends: true,
  passkeys: true,
  serve(server) {
    const { mail, party } = server;
    const { newSession, sessionOf, userOf } = sanctum.serve(server);
    const on = (route, answer) =>
      server.on(route, (request) => {
        sessionOf(request);
        return answer(request);
      });
    let isChallenged = false;

    on('POST /login', (request) => {
      const { email, password } = json(request, BY_EMAIL);
      server.checkPassword(email, password);
      isChallenged = server.wantsCode;
      return isChallenged ? { two_factor: true } : newSession(request, USER, 200, { two_factor: false });
    });
    on('POST /two-factor-challenge', (request) => {
      const [field, right] = 'code' in request.json ? ['code', CODE] : ['recovery_code', RECOVERY_CODE];
      if (json(request, { [field]: String })[field] !== right || !isChallenged) refuse(...invalid(field));
      return newSession(request, USER, 204);
    });
    on('POST /forgot-password', (request) => {
      json(request, ONLY_EMAIL);
      mail.send('reset');
      return { message: 'Sent.' };
    });
    on('POST /reset-password', (request) => {
      const { token, password } = json(request, {
        ...BY_EMAIL,
        token: String,
        password_confirmation: request.json.password,
      });
      mail.spend('reset', token, invalid('email'));
      server.accounts.set(DEMO.name, password);
      return { message: 'Reset.' };
    });
    on('POST /email/verification-notification', (request) => {
      userOf(request);
      mail.send('verification');
      return new Reply(202);
    });
    on('GET /email/verify/1/h1', (request) => {
      userOf(request);
      const isIntact =
        [...request.query.keys()].join() === 'expires,signature' && request.query.get('expires') === '99';
      mail.spend('verification', isIntact && request.query.get('signature'), [403, { message: 'Invalid signature.' }]);
      return noContent();
    });
    on('GET /user/passkeys/options', async (request) => userOf(request) && { options: await party.creationOptions() });
    on('POST /user/passkeys', async (request) => {
      const { name, credential } = userOf(request) && json(request, { name: String, credential: Object });
      return (await party.register(credential)) ? { id: 1, name } : refuse(...invalid('credential'));
    });
    on('GET /passkeys/login/options', async () => ({ options: await party.requestOptions() }));
    on('POST /passkeys/login', async (request) => {
      const isValid = await party.verify(json(request, { credential: Object }).credential);
      return isValid ? newSession(request, USER, 200, { redirect: '/' }) : refuse(...invalid('credential'));
    });
  },
};
