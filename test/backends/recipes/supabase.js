import { randomUUID } from 'node:crypto';
import { ANY_EMAIL, BY_EMAIL, CODE, json, noContent } from '../account/parts.js';
import { DEMO, refuse } from '../stand-in.js';

const HOUR = 3600;
const failure = (code, name, msg) => [code, { code, error_code: name, msg }];
const checkNew = (password) =>
  password.length >= 6 || refuse(...failure(422, 'weak_password', 'Password should be at least 6 characters.'));
const KIND_OF_LINK = { magiclink: 'link', recovery: 'reset', signup: 'verification' };
const FACTORS = [
  { id: 'f0', status: 'unverified', factor_type: 'totp' },
  { id: 'f1', status: 'verified', factor_type: 'totp' },
];

export const supabase = {
  heading: 'Supabase',
  life: HOUR,
  renewal: 'refreshToken',
  revokes: 'refreshTokens',
  badLogin: failure(400, 'invalid_credentials', 'Invalid login credentials'),
  headings: ['Supabase', 'Account flows on Supabase'],
  twoFactor: { wrong: 422, ends: (server) => server.accessTokens.clear() },
  emailCode: true,
  link: (hash) => ({ type: 'magiclink', token_hash: hash }),
  recoveryLink: (hash) => ({ type: 'recovery', token_hash: hash }),
  verification: (hash) => ({ type: 'signup', token_hash: hash }),
  resends: true,
  passkeys: true,
  serve(server) {
    const { mail, party } = server;
    const keyed = (answer) => (request) =>
      request.headers.apikey === 'your-publishable-key' ? answer(request) : refuse(401, { message: 'No API key' });
    const on = (route, answer) => server.on(route.replace(' ', ' /auth/v1'), keyed(answer));
    const caller = (request) => server.ownerOf(server.bearer(request));
    const strongTokens = new Set();

    function session(user, aal = 'aal1') {
      // The name puts both of base64url's own characters into the token.
      const token = server.issuedTo(user, server.jwt({ sub: user.id, email: user.email, aal, name: '>>>???>>>???' }));
      if (aal === 'aal2') strongTokens.add(token);
      return {
        access_token: token,
        token_type: 'bearer',
        expires_in: HOUR,
        expires_at: Math.floor(Date.now() / 1000) + HOUR,
        refresh_token: server.issuedTo(user, server.refreshToken()),
        user: { id: user.id, factors: server.asksForCode(user) ? FACTORS : undefined },
      };
    }
    const mailing = (kind, shape) => (request) => {
      const { email } = json(request, { ...ANY_EMAIL, ...shape });
      if (server.accounts.has(email)) mail.send(kind, email);
      else if (kind === 'link') refuse(...failure(422, 'otp_disabled', 'Signups not allowed for otp'));
      return {};
    };
    let challengeId;
    const challenged = () => (challengeId = randomUUID());
    const credentialOf = (request) => json(request, { challenge_id: challengeId, credential: Object }).credential;

    const GRANTS = {
      password(request) {
        const { email, password } = json(request, BY_EMAIL);
        const user = server.checkPassword(email, password);
        if (user.isLocked) refuse(...failure(400, 'user_banned', 'User is banned'));
        return user.isUnconfirmed ? refuse(...failure(400, 'email_not_confirmed', 'Email not confirmed')) : user;
      },
      refresh_token(request) {
        const token = json(request, { refresh_token: String }).refresh_token;
        server.redeem(token, failure(400, 'refresh_token_not_found'));
        return server.ownerOf(token);
      },
    };

    server.on(
      'GET /things',
      keyed((request) => server.bearer(request) && []),
    );
    on('POST /token', (request) => {
      const grant =
        GRANTS[request.query.get('grant_type')] ?? refuse(400, { code: 400, msg: 'unsupported_grant_type' });
      return session(grant(request));
    });
    on('POST /signup', (request) => {
      const { email, password } = json(request, BY_EMAIL);
      // A taken address is answered as a new one.
      if (checkNew(password) && !server.accounts.has(email))
        mail.send('verification', server.register(email, password).email);
      return { id: randomUUID(), email };
    });
    on('POST /logout', (request) => {
      server.bearer(request);
      server.refreshTokens.clear();
      return noContent();
    });
    on('POST /factors/f1/challenge', (request) => server.bearer(request) && { id: challenged() });
    on('POST /factors/f1/verify', (request) => {
      server.bearer(request);
      const { code } = json(request, { challenge_id: challengeId, code: String });
      return code === CODE ? session(caller(request), 'aal2') : refuse(...failure(422, 'mfa_verification_failed'));
    });
    on('POST /otp', mailing('link', { create_user: false }));
    on('POST /recover', mailing('reset'));
    on('POST /resend', mailing('verification', { type: 'signup' }));
    on('POST /verify', (request) => {
      const isCode = request.json.type === 'email';
      const fields = json(
        request,
        isCode ? { type: 'email', ...ANY_EMAIL, token: String } : { type: String, token_hash: String },
      );
      const expired = (what) => failure(403, 'otp_expired', what);
      const email = isCode
        ? mail.spend('link', fields.token === CODE && mail.read('link'), expired('Token has expired or is invalid'))
        : mail.spend(KIND_OF_LINK[fields.type], fields.token_hash, expired('Email link is invalid or has expired'));
      return session(Object.assign(server.user(email), { isUnconfirmed: false }));
    });
    on('PUT /user', (request) => {
      const [user, { password }] = [caller(request), json(request, { password: String })];
      if (server.asksForCode(user) && !strongTokens.has(server.bearer(request)))
        refuse(...failure(401, 'insufficient_aal', 'AAL2 session is required to update the password.'));
      server.accounts.set(user.email, checkNew(password) && password);
      return { id: user.id };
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
      (await party.verify(credentialOf(request))) ? session(server.user(DEMO.name)) : refuse(400),
    );
  },
};
