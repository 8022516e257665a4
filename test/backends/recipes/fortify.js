import { Reply } from '../../support/site.js';
import { ANY_EMAIL, BY_EMAIL, CODE, json, noContent, RECOVERY_CODE } from '../account/parts.js';
import { DEMO, refuse } from '../stand-in.js';
import { sanctum } from './sanctum.js';

const invalid = (field, message = 'Invalid.') => [422, { message, errors: { [field]: [message] } }];

const checkNew = (password) =>
  password.length >= 8 || refuse(...invalid('password', 'The password field must be at least 8 characters.'));

export const fortify = {
  ...sanctum,
  headings: ['Laravel Sanctum with cookies', 'Account flows on Laravel Fortify'],
  twoFactor: { wrong: 422, recovery: true },
  reset: (token, email = DEMO.name) => ({ token, email }),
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
    const twice = (request) => ({ ...BY_EMAIL, password_confirmation: request.json.password });
    let challenged;

    on('POST /register', (request) => {
      const { email, password } = json(request, { name: String, ...twice(request) });
      if (server.accounts.has(email)) refuse(...invalid('email', 'The email has already been taken.'));
      return checkNew(password) && newSession(request, server.register(email, password), 201);
    });
    on('POST /login', (request) => {
      const { email, password } = json(request, BY_EMAIL);
      const user = server.checkPassword(email, password);
      challenged = server.asksForCode(user) && user;
      return challenged ? { two_factor: true } : newSession(request, user, 200, { two_factor: false });
    });
    on('POST /two-factor-challenge', (request) => {
      const isRecovery = !('code' in request.json);
      const [field, right] = isRecovery ? ['recovery_code', RECOVERY_CODE] : ['code', CODE];
      const isRight = json(request, { [field]: String })[field] === right;
      if (!challenged || !isRight || (isRecovery && challenged.hasRecovered)) refuse(...invalid(field));
      challenged.hasRecovered ||= isRecovery;
      return newSession(request, challenged, 204);
    });
    on('POST /forgot-password', (request) => {
      mail.send('reset', json(request, ANY_EMAIL).email);
      return { message: 'Sent.' };
    });
    on('POST /reset-password', (request) => {
      const { token, password } = json(request, { token: String, ...twice(request) });
      checkNew(password);
      server.accounts.set(mail.spend('reset', token, invalid('email')), password);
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
      return isValid
        ? newSession(request, server.user(DEMO.name), 200, { redirect: '/' })
        : refuse(...invalid('credential'));
    });
  },
};
