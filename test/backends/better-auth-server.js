// The real better-auth on loopback, with its data in memory, and beside it an API of the app's own.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { getAuthTables } from 'better-auth/db';
import { fromNodeHeaders, toNodeHandler } from 'better-auth/node';
import { DEMO } from './stand-in.js';

/**
 * Starts a server for the app at `appOrigin`, which ends with the test `t`. It has the account DEMO, signed in nowhere.
 * Every other setting is better-auth's own, such as `plugins`. `/things` answers 200 to a session and 401 to a visitor.
 * A `hostname` of 127.0.0.1 makes it another site than the app.
 */
export async function startBetterAuth(t, { appOrigin, hostname = 'localhost', ...settings }) {
  const server = http.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://${hostname}:${server.address().port}`;

  const options = {
    baseURL: url,
    secret: randomUUID(),
    trustedOrigins: [appOrigin],
    telemetry: { enabled: false },
    logger: { disabled: true },
    ...settings,
    emailAndPassword: { enabled: true, ...settings.emailAndPassword },
    // better-auth drops this check when NODE_ENV is "test".
    advanced: { disableOriginCheck: false, ...settings.advanced },
  };
  const tables = Object.fromEntries(Object.values(getAuthTables(options)).map(({ modelName }) => [modelName, []]));
  const auth = betterAuth({ ...options, database: memoryAdapter(tables) });
  const endSessions = () => void tables.session.splice(0);
  await auth.api.signUpEmail({ body: { name: 'Demo', email: DEMO.name, password: DEMO.password } });
  endSessions();

  const answerAuth = toNodeHandler(auth);
  server.on('request', async (request, response) => {
    response.setHeader('access-control-allow-origin', appOrigin);
    response.setHeader('access-control-allow-credentials', 'true');
    response.setHeader('access-control-allow-headers', 'authorization, content-type');
    if (request.method === 'OPTIONS') return response.end();
    if (request.url !== '/things') return answerAuth(request, response);
    const session = await auth.api.getSession({ headers: fromNodeHeaders(request.headers) });
    return response.writeHead(session ? 200 : 401).end();
  });

  return { url, auth, tables, endSessions };
}
