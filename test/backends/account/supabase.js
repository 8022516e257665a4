import { randomUUID } from 'node:crypto';
import { DEMO, refuse } from '../stand-in.js';
import { baseFormat, BY_EMAIL, CODE, json, noContent, ONLY_EMAIL } from './parts.js';

const base = baseFormat('Supabase');
const failure = (code, name) => [code, { code, error_code: name }];
const KIND_OF_LINK = { magiclink: 'link', recovery: 'reset', signup: 'verification' };
const FACTORS = [
  { id: 'f0', status: 'unverified', factor_type: 'totp' },
  { id: 'f1', status: 'verified', factor_type: 'totp' },
];

export const supabase = {
  ...base,
  headings: [base.heading, 'Account flows on Supabase'],
  twoFactor: { wrong: 422, ends: (server) => server.accessTokens.clear() },
  emailCode: true,
  link: (hash) => ({ type: 'magiclink', token_hash: hash }),
  recoveryLink: (hash) => ({ type: 'recovery', token_hash: hash }),
  verification: (hash) => ({ type: 'signup', token_hash: hash }),
  resends: true,
  passkeys: true,
  serve(server) {
    const { mail, party } = server;
    const on = (route, answer) =>
      server.on(route.replace(' ', ' /auth/v1'), (request) =>
        request.headers.apikey === 'your-publishable-key' ? answer(request) : refuse(401, { message: 'No API key' }),
      );
    // The name puts both of base64url's own characters into the token.
    const session = (aal = 'aal1') => ({
      access_token: server.jwt({ aal, name: '>>>???>>>???' }),
      expires_in: base.life,
      refresh_token: server.refreshToken(),
      user: { id: 'user-1', factors: server.wantsCode ? FACTORS : undefined },
    });
    const mailing = (kind, shape) => (request) => {
      json(request, { ...ONLY_EMAIL, ...shape });
      mail.send(kind);
      return {};
    };
    let challengeId;
    const challenged = () => (challengeId = randomUUID());
    const credentialOf = (request) => json(request, { challenge_id: challengeId, credential: Object }).credential;

    on('POST /token', (request) => {
      const { email, password } = json(request, BY_EMAIL);
      return server.checkPassword(email, password) && session();
    });
    on('POST /logout', noContent);
    on('POST /factors/f1/challenge', (request) => server.bearer(request) && { id: challenged() });
    on('POST /factors/f1/verify', (request) => {
      server.bearer(request);
      const { code } = json(request, { challenge_id: challengeId, code: String });
      return code === CODE ? session('aal2') : refuse(...failure(422, 'mfa_verification_failed'));
    });
    on('POST /otp', mailing('link', { create_user: false }));
    on('POST /recover', mailing('reset'));
    on('POST /resend', mailing('verification', { type: 'signup' }));
    on('POST /verify', (request) => {
      const isCode = request.json.type === 'email';
      const fields = json(
        request,
        isCode ? { type: 'email', ...ONLY_EMAIL, token: String } : { type: String, token_hash: String },
      );
      const expired = failure(403, 'otp_expired');
      if (isCode) mail.spend('link', fields.token === CODE && mail.read('link'), expired);
      else mail.spend(KIND_OF_LINK[fields.type], fields.token_hash, expired);
      return session();
    });
    on('PUT /user', (request) => {
      server.bearer(request);
      server.accounts.set(DEMO.name, json(request, { password: String }).password);
      return { id: 'user-1' };
    });
    on(
      'POST /passkeys/registration/options',
      async (request) =>
        server.bearer(request) && { challenge_id: challenged(), options: await party.creationOptions() },
    );
    on('POST /passkeys/registration/verify', async (request) =>
      server.bearer(request) && (await party.register(credentialOf(request))) ? { id: 'p1' } : refuse(400),
    );
    on('POST /passkeys/authentication/options', async () => ({
      challenge_id: challenged(),
      options: await party.requestOptions(),
    }));
    on('POST /passkeys/authentication/verify', async (request) =>
      (await party.verify(credentialOf(request))) ? session() : refuse(400),
    );
  },
};
