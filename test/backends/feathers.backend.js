// The real Feathers on loopback, with its data in memory.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { authenticate, AuthenticationService, JWTStrategy } from '@feathersjs/authentication';
import { hooks, LocalStrategy } from '@feathersjs/authentication-local';
import { Conflict } from '@feathersjs/errors';
import { feathers } from '@feathersjs/feathers';
import { bodyParser, cors, errorHandler, koa, parseAuthentication, rest } from '@feathersjs/koa';
import { MemoryService } from '@feathersjs/memory';

export async function startFeathers(t) {
  const app = koa(feathers());
  app.set('authentication', {
    secret: randomUUID(),
    entity: 'user',
    service: 'users',
    authStrategies: ['jwt', 'local'],
    local: { usernameField: 'email', passwordField: 'password', hashSize: 4 },
  });
  app.use(cors()).use(errorHandler()).use(parseAuthentication()).use(bodyParser()).configure(rest());

  const authentication = new AuthenticationService(app);
  authentication.register('jwt', new JWTStrategy());
  authentication.register('local', new LocalStrategy());
  app.use('authentication', authentication);
  app.use('users', new MemoryService({ startId: 1 }));
  app.use('things', new MemoryService());
  const users = app.service('users');
  const stored = async ({ email }) => (await users.find({ query: { email } }))[0];

  // The unique column of a generated app's database.
  async function refuseTaken({ data }) {
    if (await stored(data)) throw new Conflict('That email is taken.');
  }
  users.hooks({
    before: { create: [refuseTaken, hooks.hashPassword('password')] },
    after: { all: [hooks.protect('password')] },
  });
  app.service('things').hooks({ before: { all: [authenticate('jwt')] } });

  const logouts = [];
  app.on('logout', ({ user }) => logouts.push(user.email));
  const server = await app.listen(0, '127.0.0.1');
  if (!server.listening) await once(server, 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://localhost:${server.address().port}`;
  return {
    url,
    logouts,
    api: `${url}/things`,
    addUser: async ({ email, password }) => void (await users.create({ email, password })),
    giveRole: async (user) => void (await users.patch((await stored(user)).id, { roles: ['admin'] })),
  };
}

export default {
  name: 'Feathers',
  page: 'feathers.md',
  preset: 'feathers()',
  flows: ['signup', 'user', 'roles'],
  start: startFeathers,
};
