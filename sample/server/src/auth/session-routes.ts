import { Router } from 'express';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import type { Accounts } from './accounts.js';
import { bearerToken } from './callers.js';

const refreshToken = z.string('Send the refresh token as a string.');
const Refresh = z.object({
  grant_type: z.literal('refresh_token', 'Send "refresh_token".'),
  refresh_token: refreshToken,
});
const Logout = z.object({ refresh_token: refreshToken.optional() });

export function sessionRoutes({ users, sessions, tokens, callers }: Accounts): Router {
  return (
    Router()
      .post('/refresh', async (request, response) => {
        const session = sessions.rotate(validate(Refresh, request.body).refresh_token);
        if (session === 'unknown') throw new HttpError(401, 'This session has ended.');
        if (session === 'reused')
          throw new HttpError(401, 'This refresh token was used before, so its session has been ended.');
        response.json(await tokens.issue(users.get(session.userId), session));
      })
      .get('/sessions', async (request, response) => {
        const { user, sessionId } = await callers.require(request);
        response.json(sessions.list(user.id, sessionId));
      })
      .delete('/sessions/:id', async (request, response) => {
        const { user } = await callers.requireSession(request);
        if (sessions.userIdOf(request.params.id) !== user.id) throw new HttpError(404, 'You have no such session.');
        sessions.end(request.params.id);
        response.status(204).end();
      })
      // Either token is enough: the access token may have expired, and a session may have no refresh token left.
      .post('/logout', async (request, response) => {
        const { refresh_token } = validate(Logout, request.body);
        if (refresh_token) sessions.endByRefreshToken(refresh_token);
        const accessToken = bearerToken(request);
        const sessionId = accessToken && (await tokens.sessionIdOf(accessToken));
        if (sessionId) sessions.end(sessionId);
        response.status(204).end();
      })
  );
}
