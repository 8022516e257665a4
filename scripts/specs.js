// Bundles Jasmine specs with esbuild and runs them with Karma.
import fs from 'node:fs';
import { SourceMap } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { build, context } from 'esbuild';
import karma from 'karma';
import { aurelia1Builds } from './aurelia1-builds.js';
import { launchLightBrowser } from './browser.js';
import { root } from './project.js';
import { testFiles } from './test-files.js';

// Firefox ignores a page that navigates some 200 times in 10 s, as the router's specs do.
const LAUNCHERS = {
  Gecko: {
    base: 'FirefoxHeadless',
    prefs: { 'dom.navigation.locationChangeRateLimit.count': 0, 'dom.navigation.navigationRateLimit.count': 0 },
  },
};

/** The spec files whose paths hold any of `words`, as one list for each page that they need. */
export function specPages(words = []) {
  const files = testFiles('.spec.js', { words });
  // Aurelia 1 patches globals that Aurelia 2 also uses, so the two never share a page.
  const forAurelia2 = (file) => path.relative(root, file).includes('aurelia2');
  return [files.filter((file) => !forAurelia2(file)), files.filter(forAurelia2)].filter((page) => page.length);
}

const bundleOptions = (files, ...plugins) => ({
  stdin: {
    contents: ['./test/support/open-channels.js', ...files].map((file) => `import ${JSON.stringify(file)};`).join('\n'),
    resolveDir: root,
  },
  bundle: true,
  // Never written there: this makes the source map's paths start at the root.
  outfile: path.join(root, 'specs.js'),
  write: false,
  plugins: [aurelia1Builds, ...plugins],
  sourcemap: 'external',
  sourcesContent: false,
  loader: { '.html': 'text' },
  tsconfig: path.join(root, 'tsconfig.json'),
  // The package declares no side effects, but a spec file is nothing else.
  ignoreAnnotations: true,
  logLevel: 'silent',
});

/** Turns places in the bundle into places in the source, and drops Jasmine's own frames. */
function readable(stack, map) {
  const sourceMap = new SourceMap(JSON.parse(map));
  return stack
    .replace(/\n\s*(at )?<Jasmine>/g, '')
    .replace(/http\S*\/specs\.js\S*?:(\d+):(\d+)/g, (_, line, column) => {
      const { originalSource, originalLine, originalColumn } = sourceMap.findEntry(line - 1, column - 1);
      return `${originalSource}:${originalLine + 1}:${originalColumn + 1}`;
    });
}

async function openInChromium(url) {
  const browser = await launchLightBrowser();
  const page = await browser.newPage();
  await page.goto(url, { waitUntil: 'commit' });
  return () => browser.close();
}

/** A Karma launcher that leaves the browser to `open`. */
function launcherFor(open, faults) {
  function Launcher(baseLauncherDecorator, captureTimeoutLauncherDecorator) {
    baseLauncherDecorator(this);
    captureTimeoutLauncherDecorator(this);
    this.name = 'Opened';
    let opening;
    this.on('start', (url) => {
      opening = (async () => open(url))().catch((error) => {
        faults.push(`✖ The browser did not open.\n${error.stack}`);
        this._done('cannot start');
      });
    });
    this.on('kill', async (done) => {
      const close = await opening;
      await close?.();
      this._done();
      done();
    });
  }
  return { 'launcher:Opened': ['type', Launcher] };
}

function karmaConfig(bundle, browser, plugins) {
  return karma.config.parseConfig(
    null,
    {
      basePath: root,
      plugins: ['karma-jasmine', 'karma-firefox-launcher', ...plugins],
      frameworks: ['jasmine'],
      files: [bundle],
      browsers: [browser],
      customLaunchers: LAUNCHERS,
      listenAddress: '127.0.0.1',
      hostname: '127.0.0.1',
      client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 30_000 } },
      reporters: [],
      logLevel: karma.constants.LOG_ERROR,
      captureTimeout: 180_000,
      // Longer than any spec's own limit, so that a slow spec fails by its name.
      browserNoActivityTimeout: 240_000,
      pingTimeout: 120_000,
      singleRun: true,
    },
    { promiseConfig: true, throwErrors: true },
  );
}

async function runBundle([map, script], { firefox = false, open = openInChromium, verbose = false }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aurelia-signin-specs-'));
  const bundle = path.join(folder, 'specs.js');
  fs.writeFileSync(bundle, script.contents);
  const failures = [];
  const printed = [];
  const counts = { passed: 0, skipped: 0 };

  const config = await karmaConfig(bundle, firefox ? 'Gecko' : 'Opened', [launcherFor(open, failures)]);

  let seed;
  const exitCode = await new Promise((resolve) => {
    const server = new karma.Server(config, resolve);
    server.on('spec_complete', (_, { suite, description, success, skipped, log }) => {
      if (skipped) counts.skipped += 1;
      else if (success) counts.passed += 1;
      else failures.push([`✖ ${[...suite, description].join(' > ')}`, ...log].join('\n'));
      // Specs that hang can keep the report back for minutes.
      if (verbose && !success && !skipped) console.log(readable(failures.at(-1), map.text));
    });
    server.on('browser_error', (_, error) => failures.push(`✖ ${error.message ?? error}`));
    server.on('browser_log', (_, text) => printed.push(text));
    server.on('browser_complete', (_, result) => (seed = result?.order?.seed));
    server.start();
  });
  fs.rmSync(folder, { recursive: true });

  if (!failures.length && (exitCode !== 0 || !counts.passed)) failures.push('✖ The specs broke off, or none ran.');
  const parts = [`Specs, in the order of seed ${seed}`, ...failures];
  if (printed.length) parts.push(`They printed:\n${printed.join('\n')}`);
  const report = failures.length || verbose ? readable(parts.join('\n\n'), map.text) : '';
  return { ...counts, failed: failures.length, report };
}

/**
 * Runs one of `specPages()`. Resolves with the counts `passed`, `failed` and `skipped`, and a `report` of the failures.
 * They run in Chromium, or in Firefox if `firefox` is set. For any other browser give `open(url)`, which loads that
 * address and resolves with a function that closes the browser.
 */
export async function runSpecs(files, options = {}) {
  const { outputFiles } = await build(bundleOptions(files));
  return runBundle(outputFiles, options);
}

/** Runs one of `specPages()` now, and again whenever a file that it imports changes. */
export async function watchSpecs(files, options, onResult) {
  async function rerun({ errors, outputFiles }) {
    const faults = errors.map(({ location, text }) => `✖ ${location?.file}:${location?.line} ${text}`);
    if (faults.length) onResult({ passed: 0, skipped: 0, failed: faults.length, report: faults.join('\n') });
    else onResult(await runBundle(outputFiles, options));
  }
  const bundler = await context(bundleOptions(files, { name: 'rerun', setup: ({ onEnd }) => onEnd(rerun) }));
  await bundler.watch();
}
