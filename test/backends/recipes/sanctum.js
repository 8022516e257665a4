import { randomUUID } from 'node:crypto';
import { Reply } from '../../support/site.js';
import { fieldsOf, JSON_BODY, refuse } from '../stand-in.js';

/** Sanctum's SPA mode: each session has a CSRF token, which changes at login and logout. */
export const sanctum = {
  badLogin: [422, { message: 'Wrong credentials.', errors: { email: ['Wrong credentials.'] } }],
  serve(server) {
    const sessions = (server.sessions = new Map());
    const idOf = ({ headers }) => /laravel_session=([^;]+)/.exec(headers.cookie)?.[1];

    function newSession(request, user, status, body) {
      const [id, csrf] = [randomUUID(), `${randomUUID()}+/==`];
      sessions.delete(idOf(request));
      sessions.set(id, { user, csrf });
      return new Reply(status, body, {
        'set-cookie': [`laravel_session=${id}; Path=/; HttpOnly`, `XSRF-TOKEN=${encodeURIComponent(csrf)}; Path=/`],
      });
    }

    function sessionOf(request) {
      const { method, headers } = request;
      const session = sessions.get(idOf(request));
      if (headers.accept !== JSON_BODY || headers.authorization)
        refuse(406, { standIn: 'Ask for JSON, and send no token.' });
      if (method !== 'GET' && !(session && session.csrf === headers['x-xsrf-token']))
        refuse(419, { message: 'CSRF token mismatch.' });
      return session;
    }

    const userOf = (request) => sessionOf(request)?.user ?? refuse(401, { message: 'Unauthenticated.' });
    server.on('GET /sanctum/csrf-cookie', (request) => newSession(request, sessions.get(idOf(request))?.user, 204));
    server.on('POST /login', (request) => {
      sessionOf(request);
      const { email, password } = fieldsOf(request, JSON_BODY, { email: String, password: String });
      return newSession(request, server.checkPassword(email, password), 200, { two_factor: false });
    });
    server.on('POST /logout', (request) => userOf(request) && newSession(request, undefined, 204));
    for (const route of ['GET /api/user', 'GET /things', 'POST /things']) server.on(route, userOf);
    return { newSession, sessionOf, userOf };
  },
};
