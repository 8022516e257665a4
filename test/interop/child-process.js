// Programs from outside npm that a test starts, and that end with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { until } from '../support/waiting.js';

const START_MS = 90_000;

/** A folder that is removed when this process ends, since a program may write to it until then. */
export function temporaryFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aurelia-signin-interop-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** An `isReady` for a program that serves HTTP. */
export const answersAt = (port) => () => fetch(`http://127.0.0.1:${port}/`, { method: 'HEAD' }).catch(() => false);

/** Resolves with the first truthy result of `isReady(output)`. What the program prints is shown only if it fails to start. */
export async function startProgram(t, [command, ...args], { env, isReady }) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let hasEnded = false;
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const ended = once(child, 'exit')
    .catch((error) => (output += error.message))
    .then(() => (hasEnded = true));
  t.after(async () => {
    child.kill();
    await ended;
    // A process that the program started may still hold these open.
    child.stdout.destroy();
    child.stderr.destroy();
  });

  const ready = await until(() => hasEnded || isReady(output), START_MS).catch(() => false);
  if (!ready || hasEnded) throw new Error(`${command} did not start. It printed:\n${output}`);
  return ready;
}
