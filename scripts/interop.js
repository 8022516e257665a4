// npm run test:interop [-- part-of-a-path ...]
// Installs the servers and browsers that the chosen files of test/interop/ need, and hands them to scripts/test.js.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { builtAspNet } from '../test/interop/servers/aspnet.js';
import { fromCondaForge } from '../test/interop/servers/conda-forge.js';
import { installed } from '../test/interop/servers/npm-servers.js';
import { root, run } from './project.js';
import { testFiles } from './test-files.js';

const LEMONLDAP = [
  'liblemonldap-ng-portal-perl',
  'libgd-securityimage-perl',
  'libimage-magick-perl',
  'libio-string-perl',
  'libstring-random-perl',
  'libunicode-string-perl',
  'libfaketime',
];

/** By the first word of a test file's name: its packages from Debian, and what installs the rest in the cache folder. */
const NEEDS = {
  allauth: { debian: ['libfaketime'], more: () => fromCondaForge('allauth') },
  aspnet: { more: builtAspNet },
  directus: { more: () => installed('directus') },
  django: {
    debian: ['python3-djangorestframework-simplejwt', 'python3-djoser', 'python3-django-cors-headers', 'libfaketime'],
  },
  fastapi: { debian: ['python3-fastapi', 'python3-uvicorn', 'python3-multipart', 'python3-jwt', 'libfaketime'] },
  firefox: { debian: ['firefox-esr'] },
  glewlwyd: { debian: ['glewlwyd', 'dbconfig-no-thanks', 'sqlite3', 'libfaketime'] },
  lemonldap: { debian: LEMONLDAP },
  oauth2proxy: { debian: LEMONLDAP, more: () => fromCondaForge('oauth2-proxy') },
  strapi: { more: () => installed('strapi') },
  webkit: { debian: ['webkit2gtk-driver', 'xvfb'] },
};

/** The tests start a Glewlwyd of their own, so the package is to set none up. */
const GLEWLWYD_ANSWER = 'glewlwyd glewlwyd/config_type select No configuration';

function isInstalled(name) {
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], {
    encoding: 'utf8',
  });
  return stdout?.startsWith('installed');
}

function install(names) {
  const hasGlewlwyd = names.includes('glewlwyd');
  const command = ['install', '-y', '-qq', '--no-install-recommends', ...names];
  if (process.getuid?.() !== 0 || spawnSync('apt-get', ['--version']).error) {
    console.error('These tests need packages from Debian 12. There, or in a container of it, run as root:\n');
    if (hasGlewlwyd) console.error(`  echo '${GLEWLWYD_ANSWER}' | debconf-set-selections`);
    console.error(`  apt-get update\n  apt-get ${command.join(' ')}`);
    process.exit(1);
  }
  console.log(`Installing ${names.join(', ')}...`);
  const quietly = { stdio: ['pipe', 'ignore', 'inherit'], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  if (hasGlewlwyd) run('debconf-set-selections', [], { ...quietly, input: `${GLEWLWYD_ANSWER}\n` });
  run('apt-get', ['update', '-qq'], quietly);
  run('apt-get', command, quietly);
}

const args = process.argv.slice(2);
// A flag's value, such as the 1 of `--jobs 1`, is no part of a path.
const words = args.filter((arg, index) => !arg.startsWith('--') && args[index - 1] !== '--jobs');
const files = testFiles('.test.js', { words, suite: 'interop' });
if (!files.length) {
  console.error(`No path in test/interop/ holds "${words.join('" or "')}". Try ${Object.keys(NEEDS).join(', ')}.`);
  process.exit(1);
}

const needs = [...new Set(files.map((file) => NEEDS[path.basename(file).split(/[-.]/)[0]] ?? {}))];
const missing = [...new Set(needs.flatMap(({ debian = [] }) => debian))].filter((name) => !isInstalled(name));
if (missing.length) install(missing);
try {
  // Here, so that two test files never install the same program at once.
  for (const { more } of needs) more?.();
} catch (error) {
  console.error(error.message, error.stdout ?? '');
  process.exit(1);
}
run(process.execPath, [path.join(root, 'scripts/test.js'), '--suite', 'interop', ...args]);
