// Bundles Jasmine specs with esbuild and runs them with Karma.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import karma from 'karma';
import { aurelia1Builds } from './aurelia1-builds.js';
import { findBrowser, isRoot, LOOPBACK_ONLY } from './browser.js';
import { root } from './project.js';

/** Runs the spec files in one page. Resolves with the counts; a run that breaks off or executes nothing has failed. */
export async function runSpecs(files, { firefox = false } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aurelia-signin-specs-'));
  const bundle = path.join(folder, 'specs.js');
  await build({
    stdin: { contents: files.map((file) => `import ${JSON.stringify(file)};`).join('\n'), resolveDir: root },
    bundle: true,
    outfile: bundle,
    plugins: [aurelia1Builds],
    sourcemap: 'inline',
    loader: { '.html': 'text' },
    tsconfig: path.join(root, 'tsconfig.json'),
    // The package declares no side effects, but a spec file is nothing else.
    ignoreAnnotations: true,
    logLevel: 'error',
  });
  if (!firefox) process.env.CHROME_BIN = findBrowser();
  const config = await karma.config.parseConfig(
    null,
    {
      basePath: root,
      plugins: ['karma-jasmine', 'karma-chrome-launcher', 'karma-firefox-launcher'],
      frameworks: ['jasmine'],
      files: [bundle],
      browsers: [firefox ? 'Gecko' : 'Chromium'],
      // Both browsers ignore a page that navigates some 200 times in 10 s, as the router's specs do.
      customLaunchers: {
        Chromium: {
          base: 'ChromeHeadless',
          flags: [...LOOPBACK_ONLY, '--disable-ipc-flooding-protection', ...(isRoot ? ['--no-sandbox'] : [])],
        },
        Gecko: {
          base: 'FirefoxHeadless',
          prefs: { 'dom.navigation.locationChangeRateLimit.count': 0, 'dom.navigation.navigationRateLimit.count': 0 },
        },
      },
      listenAddress: '127.0.0.1',
      hostname: '127.0.0.1',
      client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 30_000 } },
      reporters: ['dots'],
      logLevel: karma.constants.LOG_ERROR,
      browserNoActivityTimeout: 120_000,
      singleRun: true,
    },
    { promiseConfig: true, throwErrors: true },
  );

  return new Promise((resolve) => {
    let results = { success: 0, failed: 0 };
    const server = new karma.Server(config, (exitCode) => {
      fs.rmSync(folder, { recursive: true });
      const broken = exitCode !== 0 || results.success === 0;
      resolve({ passed: results.success, failed: results.failed || Number(broken) });
    });
    server.on('run_complete', (_, counts) => {
      results = counts;
    });
    server.start();
  });
}
