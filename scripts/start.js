// npm start: installs what is missing, builds what has changed of the plugin and the sample apps, and serves them.
import { buildPlugin, buildSample } from './builds.js';
import { installPackages } from './project.js';

installPackages();
console.log('Checking the settings and the ports...');
(await import('tsx/esm/api')).register();
const { DEMO_ACCOUNTS, readSettings, startSample, StartupError } = await import('../sample/server/src/index.ts');

async function start() {
  try {
    return await startSample(readSettings(process.env));
  } catch (error) {
    if (!(error instanceof StartupError)) throw error;
    console.error(`The sample cannot start. ${error.message}`);
    process.exit(1);
  }
}

/** Says what is under way, and adds a dot every two seconds until it is done. */
async function announce(doing, work) {
  process.stdout.write(`${doing}...`);
  const dots = setInterval(() => process.stdout.write('.'), 2000);
  const failure = await work().catch((error) => error);
  clearInterval(dots);
  console.log(failure ? `\n${failure.message}` : ' done');
  if (failure) process.exit(1);
}

// A trial start reports a taken port or a wrong setting before the build. It must not stay up meanwhile:
// an open tab's renewal would wait, time out, and still spend its refresh token afterwards.
await (await start()).close();

await announce('Building the plugin (1 of 3)', buildPlugin);
await announce('Building the donations app, on Aurelia 1 with webpack (2 of 3)', () => buildSample('donations'));
await announce('Building the watchlist app, on Aurelia 2 with Vite (3 of 3)', () => buildSample('watchlist'));

// Stopping between two writes leaves no lock on the database.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

const { origins } = await start();
const mail = process.env.SMTP_URL ? 'sent through SMTP_URL' : origins.inbox;
const accounts = DEMO_ACCOUNTS.map(({ email, password }) => `${email}  password: ${password}`);
console.log(`
  Donations app     ${origins.donations}
  Watchlist app     ${origins.watchlist}
  Mail              ${mail}

  Demo accounts     ${accounts.join(`\n${' '.repeat(20)}`)}

  Second API        ${origins.reports}
  OpenID provider   ${origins.identity}
  OAuth 1 provider  ${origins.oauth1}

Press Ctrl+C to stop.`);
