// The real Auth.js on Express, with its credentials provider.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { CredentialsSignin, ExpressAuth, getSession } from '@auth/express';
import Credentials from '@auth/express/providers/credentials';
import express from 'express';

async function start(t, { appOrigin }) {
  const users = new Map();
  function authorize({ email, password }) {
    const { password: own, isLocked, ...user } = users.get(email) ?? {};
    if (!own || own !== password) return null;
    if (isLocked) throw Object.assign(new CredentialsSignin(), { code: 'locked' });
    return user;
  }
  const config = {
    secret: randomUUID(),
    trustHost: true,
    logger: { error() {} },
    providers: [Credentials({ credentials: { email: {}, password: { type: 'password' } }, authorize })],
    callbacks: {
      session: ({ session }) => ({ ...session, user: { ...session.user, roles: users.get(session.user.email).roles } }),
      // By default it leads to none but its own origin.
      redirect: ({ url, baseUrl }) => (url.startsWith(`${appOrigin}/`) ? url : new URL(url, baseUrl).href),
    },
  };

  function allowApp(request, response, next) {
    response.set({
      'access-control-allow-origin': appOrigin,
      'access-control-allow-credentials': 'true',
      'access-control-allow-headers': 'content-type',
    });
    return request.method === 'OPTIONS' ? response.end() : next();
  }
  const server = express()
    .use(allowApp)
    .use('/auth', ExpressAuth(config))
    .get('/things', async (request, response) => response.sendStatus((await getSession(request, config)) ? 200 : 401))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());

  const url = `http://localhost:${server.address().port}`;
  const change = ({ email }, values) => void Object.assign(users.get(email), values);
  return {
    url,
    api: `${url}/things`,
    addUser: (user) => void users.set(user.email, { ...user }),
    lock: (user) => change(user, { isLocked: true }),
    giveRole: (user) => change(user, { roles: ['admin'] }),
    async logIn(page, { email, password }) {
      await page.locator('[name=email]').fill(email);
      await page.locator('[name=password]').fill(password);
      await page.getByRole('button', { name: /^Sign in/ }).click();
    },
  };
}

export const inTheForm = {
  name: 'Auth.js',
  page: 'auth-js.md',
  preset: 'authJs()',
  flows: ['lock', 'user', 'roles'],
  start,
};

export const onItsOwnPage = {
  name: 'Auth.js with its own page',
  page: 'auth-js.md#its-own-page',
  preset: 'authJs({ loginPage: true })',
  flows: ['loginPage', 'user', 'roles'],
  start,
};

export default [inTheForm, onItsOwnPage];
