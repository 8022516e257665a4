// Strapi with Users & Permissions and no admin panel, run in a folder that strapi.backend.js has made.
// It also has routes by which the test changes a user and reads the mails.
const fs = require('node:fs');
const { createRequire } = require('node:module');

const { PORT, SECRET, APP_ORIGIN, SETTINGS } = process.env;
const { confirms, ...usersAndPermissions } = JSON.parse(SETTINGS);
const USER = 'plugin::users-permissions.user';
const ROLE = 'plugin::users-permissions.role';

function validatePassword(password) {
  if (password.length < 8) throw new Error('Use at least 8 characters.');
  return true;
}

const mails = [];

/** Each file of the Strapi app is one line that exports its part of this. */
exports.parts = {
  'config/server.js': {
    host: '127.0.0.1',
    port: Number(PORT),
    url: `http://localhost:${PORT}`,
    app: { keys: [SECRET] },
    logger: { updates: { enabled: false }, startup: { enabled: false } },
  },
  'config/admin.js': {
    serveAdminPanel: false,
    autoOpen: false,
    ai: { enabled: false },
    auth: { secret: SECRET },
    apiToken: { salt: SECRET },
    transfer: { token: { salt: SECRET } },
    secrets: { encryptionKey: SECRET },
  },
  'config/database.js': {
    connection: { client: 'sqlite', connection: { filename: 'strapi.sqlite' }, useNullAsDefault: true },
  },
  'config/plugins.js': {
    'users-permissions': {
      config: {
        jwtSecret: SECRET,
        ratelimit: { enabled: false },
        validationRules: { validatePassword },
        ...usersAndPermissions,
      },
    },
    // The default provider would deliver to the recipient's own mail server. Strapi puts this path in lower case.
    email: { config: { provider: '/proc/self/cwd/src/mail.js' } },
  },
  'src/mail.js': {
    init: () => ({ send: async ({ to, text }) => void mails.push({ to, link: /http[^\s<]+/.exec(text)[0] }) }),
  },
  'src/index.js': { register: addRoutes, bootstrap: setUp },
};

function addRoutes({ strapi }) {
  const open = (method, path, handler) => ({ method, path, handler, config: { auth: false } });
  async function saveUser({ request: { body } }) {
    const { role = 'authenticated', ...values } = body;
    const { id: roleId } = await strapi.db.query(ROLE).findOne({ where: { type: role } });
    const present = await strapi.db.query(USER).findOne({ where: { email: values.email } });
    const users = strapi.plugin('users-permissions').service('user');
    const data = { ...values, role: roleId, provider: 'local', confirmed: true };
    await (present ? users.edit(present.id, data) : users.add(data));
    return {};
  }
  strapi.server.routes([open('PUT', '/test/user', saveUser), open('GET', '/test/mails', () => mails)]);
}

async function setUp({ strapi }) {
  const settings = strapi.store({ type: 'plugin', name: 'users-permissions', key: 'advanced' });
  const pages = { email_confirmation_redirection: `${APP_ORIGIN}/login`, email_reset_password: `${APP_ORIGIN}/reset` };
  await settings.set({ value: { ...(await settings.get()), ...pages, email_confirmation: confirms } });
  // A user is told their role only if it may read roles.
  const { id: role } = await strapi.db.query(ROLE).create({ data: { name: 'Admin', type: 'admin' } });
  for (const action of ['user.me', 'role.find']) {
    const data = { action: `plugin::users-permissions.${action}`, role };
    await strapi.db.query('plugin::users-permissions.permission').create({ data });
  }
}

if (require.main === module) {
  for (const folder of ['config', 'src', 'public/uploads']) fs.mkdirSync(folder, { recursive: true });
  for (const file of Object.keys(exports.parts)) {
    fs.writeFileSync(file, `module.exports = require(${JSON.stringify(__filename)}).parts['${file}'];`);
  }
  void createRequire(`${process.cwd()}/`)('@strapi/strapi').createStrapi().start();
}
