import { fileURLToPath } from 'node:url';
import { DEMO } from '../../backends/stand-in.js';
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { serverClock } from './server-clock.js';

// Debian's packages are for this Python, whichever comes first on the PATH.
const PYTHON = '/usr/bin/python3';

/** Starts a script of this folder for the app at `appOrigin`, with the account DEMO. The script reads `more` too. */
export async function startPython(t, script, { appOrigin, ...more }) {
  const port = await freePort();
  const { env, skip } = serverClock();
  const settings = { port, appOrigin, account: DEMO, folder: temporaryFolder(), ...more };
  const file = fileURLToPath(new URL(script, import.meta.url));
  await startProgram(t, [PYTHON, '-I', '-B', file, JSON.stringify(settings)], { env, isReady: answersAt(port) });
  return { url: `http://127.0.0.1:${port}`, skip };
}
