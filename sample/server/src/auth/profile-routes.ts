import { Router } from 'express';
import { z } from 'zod';
import { validate } from '../http/errors.js';
import { textField } from '../http/text-field.js';
import { MAX_NAME_LENGTH, type Link, type User } from '../store/users.js';
import type { Accounts } from './accounts.js';

const Changes = z.object({ displayName: textField('your name', MAX_NAME_LENGTH) });
const ProviderName = z.string("Send the provider's name as a JSON string.");

export function profileRoutes({ users, callers }: Accounts): Router {
  const profileOf = (user: User): User & { hasPassword: boolean; links: Link[] } => ({
    ...user,
    hasPassword: !!users.passwordHash(user.id),
    links: users.links(user.id),
  });

  return Router()
    .get('/me', async (request, response) => {
      response.json(profileOf((await callers.require(request)).user));
    })
    .put('/me', async (request, response) => {
      const { user } = await callers.require(request);
      const { displayName } = users.rename(user.id, validate(Changes, request.body).displayName);
      response.json(profileOf({ ...user, displayName }));
    })
    .post('/unlink', async (request, response) => {
      const { user } = await callers.require(request);
      users.unlink(user.id, validate(ProviderName, request.body));
      response.json(profileOf(user));
    });
}
