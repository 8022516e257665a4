import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { test } from 'node:test';
import { authenticate, AuthenticationService, JWTStrategy } from '@feathersjs/authentication';
import { hooks, LocalStrategy } from '@feathersjs/authentication-local';
import { feathers } from '@feathersjs/feathers';
import { bodyParser, cors, errorHandler, koa, parseAuthentication, rest } from '@feathersjs/koa';
import { MemoryService } from '@feathersjs/memory';
import { until } from '../support/waiting.js';
import { openPrinted } from './printed-config.js';
import { DEMO } from './stand-in.js';

const DAY = 86_400;

async function startFeathers(t) {
  const app = koa(feathers());
  app.set('authentication', {
    secret: randomUUID(),
    entity: 'user',
    service: 'users',
    authStrategies: ['jwt', 'local'],
    local: { usernameField: 'email', passwordField: 'password' },
  });
  app.use(cors()).use(errorHandler()).use(parseAuthentication()).use(bodyParser()).configure(rest());

  const authentication = new AuthenticationService(app);
  authentication.register('jwt', new JWTStrategy());
  authentication.register('local', new LocalStrategy());
  app.use('authentication', authentication);
  app.use('users', new MemoryService({ startId: 1 }));
  app.use('things', new MemoryService());
  app
    .service('users')
    .hooks({ before: { create: [hooks.hashPassword('password')] }, after: { all: [hooks.protect('password')] } });
  app.service('things').hooks({ before: { all: [authenticate('jwt')] } });

  const logouts = [];
  app.on('logout', ({ user }) => logouts.push(user.email));
  const server = await app.listen(0, '127.0.0.1');
  if (!server.listening) await once(server, 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://localhost:${server.address().port}`, logouts };
}

test('Feathers, the real server', async (t) => {
  const { tab, server } = await openPrinted(t, 'Feathers', () => startFeathers(t));
  const things = () => tab.fetch(`${server.url}/things`);

  await t.test('a signup makes the account, and leads to the login page', async () => {
    assert.deepEqual(await tab.signUp(DEMO.name, DEMO.password), { value: { id: 1, email: DEMO.name } });
    await tab.shows('login');
    assert.equal(await things(), 401);
  });

  await t.test("a bad login rejects with the backend's answer", async () => {
    const { error } = await tab.logIn(DEMO.name, 'wrong');
    assert.deepEqual([error.status, error.body.name], [401, 'NotAuthenticated']);
    assert.equal(await tab.signedIn(), false);
  });

  await t.test('a login authorises requests, also after a reload', async () => {
    assert.equal((await tab.logIn(DEMO.name, DEMO.password)).value.user.email, DEMO.name);
    assert.equal(await things(), 200);
    await tab.reload();
    assert.equal(await things(), 200);
    assert.equal(await tab.run(() => window.app.auth.claims.sub), '1');
  });

  await t.test('a logout reaches the server', async () => {
    await tab.call('logout');
    await until(() => server.logouts.length);
    assert.deepEqual(server.logouts, [DEMO.name]);
    assert.equal(await things(), 401);
  });

  await t.test('the session ends when its token expires', async () => {
    await tab.logIn(DEMO.name, DEMO.password);
    await tab.sleep(DAY - 60);
    assert.equal(await tab.signedIn(), true);
    await tab.sleep(61);
    assert.equal(await tab.signedIn(), false);
    assert.equal((await tab.published('auth:expired')).length, 1);
  });
});
