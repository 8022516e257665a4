// The source of a release, from git, for whatever compares it with today's.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root } from './project.js';

export const RELEASES = { '0.2.0': 'a8acfbb' };

/** Gives `use` a folder with the release's `src/` and `callback.html`, and removes it afterwards. */
export async function withSourceOf(release, use) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aurelia-signin-release-'));
  try {
    const input = execFileSync('git', ['archive', RELEASES[release], 'src', 'callback.html'], {
      cwd: root,
      maxBuffer: Infinity,
    });
    execFileSync('tar', ['-x'], { cwd: folder, input });
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
