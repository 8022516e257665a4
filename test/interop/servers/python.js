import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { fromCondaForge } from './conda-forge.js';
import { serverClock } from './server-clock.js';
import { siteAt } from './test-routes.js';

// Debian's packages are for this Python, whichever comes first on the PATH.
const DEBIANS_PYTHON = '/usr/bin/python3';

/** Starts a script of this folder, which reads `settings`. Those hold the app's `appOrigin`. */
export async function startPython(t, script, settings, { python = DEBIANS_PYTHON, actions = [] } = {}) {
  const port = await freePort();
  const { env, skip } = serverClock();
  const given = JSON.stringify({ port, folder: temporaryFolder(), ...settings });
  const file = fileURLToPath(new URL(script, import.meta.url));
  await startProgram(t, [python, '-E', '-s', '-B', file, given], { env, isReady: answersAt(port) });
  return { ...siteAt(port, ['addUser', 'endSessions', ...actions]), skip };
}

/** `django` holds more of Django's settings. */
export function startAllauth(t, appOrigin, django) {
  const python = path.join(fromCondaForge('allauth'), 'bin/python');
  return startPython(t, 'allauth_site.py', { appOrigin, django }, { python, actions: ['enrol'] });
}
