// Bundles the test apps, and serves each at one address for all tests, so that a tab compiles it only once.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { aurelia1Builds } from '../../scripts/aurelia1-builds.js';
import { Reply, startSite } from './site.js';

const support = fileURLToPath(new URL('.', import.meta.url));
const HEADERS = { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'max-age=3600' };

const bundles = new Map();
let server;

/** The origin of the bundles. Its other addresses are blank pages. */
export async function bundleOrigin() {
  server ??= startSite({ fallback: () => '', background: true });
  return (await server).url;
}

async function serve(entry, path) {
  const stdin = { contents: entry, resolveDir: support };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    plugins: [aurelia1Builds],
    minifyWhitespace: true,
    write: false,
    logLevel: 'error',
  });
  const url = (await bundleOrigin()) + path;
  (await server).on(`GET ${path}`, new Reply(200, outputFiles[0].text, HEADERS));
  return url;
}

/** The address of the script with the source `entry`, whose imports resolve from this folder. */
export function bundleUrl(entry) {
  if (!bundles.has(entry)) bundles.set(entry, serve(entry, `/app-${bundles.size}.js`));
  return bundles.get(entry);
}
