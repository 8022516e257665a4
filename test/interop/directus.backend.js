// The real Directus on loopback, with a new SQLite database and a mail server of the test's own.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { SMTPServer } from 'smtp-server';
import { freshCode } from '../backends/journey/recovery-steps.js';
import { answersAt, freePort, startProgram, temporaryFolder } from './child-process.js';
import { installed } from './servers/npm-servers.js';

const ADMIN = { email: 'admin@example.com', password: randomUUID() };

/** The one link with a token in a mail, which is HTML in quoted-printable. */
function linkIn(mail) {
  const plain = mail
    .replace(/=\r\n/g, '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return /http[^\s"<>]+token=[\w.-]+/.exec(plain)[0];
}

async function startMailServer(t) {
  const mails = [];
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      mails.push({ to: envelope.rcptTo[0].address, link: linkIn(await text(stream)) });
      done();
    },
  });
  const listener = server.on('error', () => undefined).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  t.after(() => server.close());
  return { mails, port: listener.address().port };
}

async function launch(t, { port, url, appOrigin, mailPort }) {
  const { folder, node } = installed('directus');
  const data = temporaryFolder();
  fs.writeFileSync(path.join(data, 'package.json'), '{}');
  for (const name of ['uploads', 'extensions']) fs.mkdirSync(path.join(data, name));
  const env = {
    HOST: '127.0.0.1',
    PORT: port,
    PUBLIC_URL: url,
    SECRET: `s${randomUUID()}`,
    ADMIN_EMAIL: ADMIN.email,
    ADMIN_PASSWORD: ADMIN.password,
    DB_CLIENT: 'sqlite3',
    DB_FILENAME: path.join(data, 'directus.sqlite'),
    TELEMETRY: false,
    MCP_ENABLED: false,
    AI_ENABLED: false,
    CORS_ENABLED: true,
    CORS_ORIGIN: appOrigin,
    EMAIL_TRANSPORT: 'smtp',
    EMAIL_SMTP_HOST: '127.0.0.1',
    EMAIL_SMTP_PORT: mailPort,
    PASSWORD_RESET_URL_ALLOW_LIST: `${appOrigin}/reset`,
    USER_REGISTER_URL_ALLOW_LIST: `${appOrigin}/verify`,
    // A test is faster than a person, and its machine may be busy.
    RATE_LIMITER_REGISTRATION_ENABLED: false,
    PRESSURE_LIMITER_ENABLED: false,
    LOGIN_STALL_TIME: 0,
    REGISTER_STALL_TIME: 0,
  };
  // The command `directus` would first ask the registry for a newer version.
  const cli = path.join(folder, 'node_modules/@directus/api/dist/cli/run.js');
  await promisify(execFile)(node, [cli, 'bootstrap'], { cwd: data, env: { ...process.env, ...env } });
  await startProgram(t, ['env', '-C', data, node, cli, 'start'], { env, isReady: answersAt(port) });
}

/** Lets anyone register, with a role that may read, change and delete its own user. Gives that role and a second one. */
async function openToMembers(asAdmin) {
  const own = { collection: 'directus_users', permissions: { id: { _eq: '$CURRENT_USER' } } };
  const { id: policy } = await asAdmin('POST', '/policies', {
    name: 'Themselves',
    permissions: [
      { ...own, action: 'read', fields: ['id', 'email', 'first_name', 'last_name', 'role', 'tfa_secret'] },
      { ...own, action: 'update', fields: ['email', 'password', 'first_name', 'last_name', 'tfa_secret'] },
      { ...own, action: 'delete' },
    ],
  });
  const addRole = async (name) => (await asAdmin('POST', '/roles', { name, policies: [{ policy }] })).id;
  const roles = { member: await addRole('Member'), editor: await addRole('Editor') };
  await asAdmin('PATCH', '/settings', {
    public_registration: true,
    public_registration_role: roles.member,
    auth_password_policy: '/^.{8,}$/',
  });
  return roles;
}

const startWith = (settings) =>
  async function start(t, { appOrigin }) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const { mails, port: mailPort } = await startMailServer(t);
    await launch(t, { port, url, appOrigin, mailPort });

    async function call(method, route, body, token) {
      const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
      const response = await fetch(url + route, { method, headers, body: JSON.stringify(body) });
      if (!response.ok) throw new Error(`${method} ${route}: ${await response.text()}`);
      return response.status === 204 ? undefined : (await response.json()).data;
    }
    async function signedInAs({ email, password }) {
      const { access_token: token } = await call('POST', '/auth/login', { email, password });
      return (method, route, body) => call(method, route, body, token);
    }
    const asAdmin = await signedInAs(ADMIN);
    const roles = await openToMembers(asAdmin);
    await asAdmin('PATCH', '/settings', settings);
    const change = ({ email }, data) =>
      asAdmin('PATCH', '/users', { query: { filter: { email: { _eq: email } } }, data });

    return {
      url,
      api: `${url}/users/me`,
      endsAtChange: true,
      endsAtNewAddress: true,
      mails: (address) => mails.filter(({ to }) => to === address),
      async addUser({ email, password, name }) {
        await asAdmin('POST', '/users', { email, password, first_name: name, role: roles.member });
      },
      lock: (user) => change(user, { status: 'suspended' }),
      giveRole: (user) => change(user, { role: roles.editor }).then(() => roles.editor),
      async enrol(user) {
        const asUser = await signedInAs(user);
        const { secret } = await asUser('POST', '/users/me/tfa/generate', { password: user.password });
        await asUser('POST', '/users/me/tfa/enable', { secret, otp: await freshCode(secret) });
        return { secret };
      },
    };
  };

/** Directus answers a suspended or unconfirmed account as it does a wrong password. */
const WRONG = /^Those details are wrong/;
const PARTS = ['editProfile', 'changeEmail', 'changePassword', 'setUpFactor'];
const says = {
  taken: false,
  weak: /^Value doesn't have the correct format/,
  locked: WRONG,
  unverified: WRONG,
};

export const withoutConfirmation = {
  name: 'Directus without confirmation',
  preset: 'directus({ emailVerification: false })',
  flows: ['signup', 'reset', 'renewal', 'revocation', ...PARTS],
  says,
  start: startWith({ public_registration_verify_email: false }),
};

export default {
  name: 'Directus',
  page: 'directus.md',
  preset: 'directus({ deleteAccount: true })',
  flows: [
    'signup',
    'weakPassword',
    'confirm',
    'lock',
    'user',
    'roles',
    'renewal',
    'twoFactor',
    'reset',
    'revocation',
    ...PARTS,
    'deleteAccount',
  ],
  says,
  start: startWith({ public_registration_verify_email: true }),
};
