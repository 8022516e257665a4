// The real ASP.NET Core Identity, on loopback with its users in memory.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { cached, fromCondaForge } from './conda-forge.js';
import { serverClock } from './server-clock.js';
import { siteAt } from './test-routes.js';

const SOURCE = fileURLToPath(new URL('aspnet', import.meta.url));

const QUIET = {
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
  DOTNET_EnableDiagnostics: '0',
  DOTNET_NOLOGO: '1',
};

/** The command that runs the site, which is built anew whenever its source has changed. */
export function builtAspNet() {
  const dotnet = path.join(fromCondaForge('dotnet'), 'lib/dotnet/dotnet');
  const source = fs.readdirSync(SOURCE).map((name) => fs.readFileSync(path.join(SOURCE, name), 'utf8'));
  const site = cached('aspnet-site', source.join(''), (folder) => {
    fs.cpSync(SOURCE, folder, { recursive: true });
    const env = { ...process.env, ...QUIET, DOTNET_CLI_HOME: folder };
    execFileSync(dotnet, ['build', '--output', 'out', '--disable-build-servers'], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
  });
  return [dotnet, path.join(site, 'out/Site.dll')];
}

/** With `confirms`, nobody logs in before their address is confirmed. */
export async function startAspNet(t, { appOrigin, confirms = false }) {
  const [port, folder] = [await freePort(), temporaryFolder()];
  const { file: clockFile, skip } = serverClock();
  const settings = { urls: `http://127.0.0.1:${port}`, contentRoot: folder, folder, appOrigin, confirms, clockFile };
  const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  await startProgram(t, [...builtAspNet(), ...flags], { env: QUIET, isReady: answersAt(port) });
  return { ...siteAt(port, ['addUser', 'giveRole', 'enrol']), skip };
}
