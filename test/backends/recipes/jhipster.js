import { Reply } from '../../support/site.js';
import { BY_EMAIL, json } from '../account/parts.js';
import { refuse } from '../stand-in.js';

/** In production, a detail that names a Java package is replaced by this. */
const HIDDEN = 'Unexpected runtime exception';

const problem = (status, detail, more) => [status, { status, detail, message: `error.http.${status}`, ...more }];

export const jhipster = {
  heading: 'JHipster',
  life: 86_400,
  signup: 'then log in',
  badLogin: problem(401, 'Bad credentials'),
  verification: (key) => ({ key }),
  serve(server) {
    const emails = (server.emails = new Map());

    server.on('POST /api/authenticate', (request) => {
      const { username, password } = json(request, { username: String, password: String, rememberMe: Boolean });
      const user = server.checkPassword(emails.get(username) ?? username, password);
      if (user.isUnconfirmed) refuse(...problem(401, `User ${username} was not activated`));
      return { id_token: server.issuedTo(user, server.jwt({ sub: username })) };
    });
    server.on('POST /api/register', (request) => {
      const language = 'langKey' in request.json && { langKey: String };
      const { login, email, password } = json(request, { login: String, ...BY_EMAIL, ...language });
      const fieldErrors = [
        { objectName: 'managedUserVM', field: 'password', message: 'size must be between 4 and 100' },
      ];
      if (password.length < 4) refuse(...problem(400, HIDDEN, { message: 'error.validation', fieldErrors }));
      if (emails.has(login)) refuse(...problem(400, HIDDEN, { message: 'error.userexists' }));
      if (server.accounts.has(email)) refuse(...problem(400, HIDDEN, { message: 'error.emailexists' }));
      emails.set(login, server.register(email, password).email);
      // With no language, the mail fails in the background.
      if (language) server.mail.send('verification', email);
      return new Reply(201);
    });
    server.on('GET /api/activate', ({ query }) => {
      const refusal = problem(500, 'No user was found for this activation key');
      server.user(server.mail.spend('verification', query.get('key'), refusal)).isUnconfirmed = false;
      return '';
    });
    server.on('GET /api/account', (request) => {
      const { id, email, isAdmin } = server.ownerOf(server.bearer(request));
      return { id, email, authorities: ['ROLE_USER', ...(isAdmin ? ['ROLE_ADMIN'] : [])] };
    });
  },
};
