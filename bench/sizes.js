import path from 'node:path';
import ts from 'typescript';
import { bundleOf, bytesOfPart, gzipped, MAIN, PARTS } from './bundles.js';
import { OURS } from './libraries.js';
import { table } from './report.js';

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;
const bytesOf = async (name) => (await bundleOf(name)).bytes;

const MAIN_OF_FIRST_RELEASE = 22_000;

async function sizeRow(part, measure, target, limit, peers = {}) {
  const bytes = await bytesOfPart(part);
  const figures = Object.fromEntries(
    Object.entries({ [OURS]: bytes, ...peers }).map(([name, size]) => [name, kilobytes(size)]),
  );
  return { measure, target, figures, met: bytes <= limit };
}

export async function measureSizes() {
  const plugins = {
    'aurelia-auth': await bytesOf('aurelia-auth'),
    'aurelia-authentication': await bytesOf('aurelia-authentication'),
  };
  const sdks = {
    'oidc-client-ts': await bytesOf('oidc-client-ts'),
    'auth0-spa-js': await bytesOf('@auth0/auth0-spa-js'),
  };
  const mainLimit = 1.15 * MAIN_OF_FIRST_RELEASE;
  return Promise.all([
    sizeRow(
      'lean',
      'A password app on `lean`, minified and gzipped',
      'no larger than aurelia-authentication',
      plugins['aurelia-authentication'],
      plugins,
    ),
    sizeRow('main', 'The main entry', `at most ${kilobytes(mainLimit)}`, mainLimit),
    sizeRow('oidc', 'What `oidc` adds', 'at most 0.8 of oidc-client-ts', 0.8 * sdks['oidc-client-ts'], sdks),
    sizeRow('account', 'What `account` adds', 'at most 2.5 KB', 2500),
    sizeRow('passkeys', 'What `passkeys` adds, with its library', 'at most 4.5 KB', 4500),
    sizeRow('idle', 'What `idle` adds', 'at most 1.5 KB', 1500),
    sizeRow('form', 'What the form adds, with its styles', 'at most 6 KB', 6000),
  ]);
}

/** What each part weighs, beside its budget. */
export async function partSizes() {
  const lines = [];
  for (const [name, { over, budget }] of Object.entries(PARTS)) {
    lines.push([`\`${name}\``, (over ? '+' : '') + kilobytes(await bytesOfPart(name)), kilobytes(budget)]);
  }
  return table(['Part', 'Minified and gzipped', 'Budget'], lines);
}

/** The code with its messages emptied. A message is a string or a template with two words in a row. */
function withoutMessages(code) {
  const source = ts.createSourceFile('main.js', code, ts.ScriptTarget.Latest);
  let rest = '';
  let from = 0;
  (function visit(node) {
    if ((ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && /[a-z] [a-z]/i.test(node.text)) {
      rest += code.slice(from, node.getStart(source) + 1);
      from = node.end - (ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? 2 : 1);
    }
    ts.forEachChild(node, visit);
  })(source);
  return rest + code.slice(from);
}

/** Where the main entry's bytes come from. */
export async function sizeBreakdown() {
  const { text, bytes, files } = await bundleOf(MAIN);
  const total = Buffer.byteLength(text);
  const folders = new Map();
  for (const [file, size] of files)
    folders.set(path.posix.dirname(file), (folders.get(path.posix.dirname(file)) ?? 0) + size);
  const bare = withoutMessages(text);
  const line = (name, size, zipped) => [name, kilobytes(size), `${Math.round((100 * size) / total)}%`, zipped];
  return table(
    ['Part of the main entry', 'Minified', 'Share', 'Gzipped'],
    [
      ...[...folders]
        .filter(([, size]) => size >= 50)
        .sort((one, other) => other[1] - one[1])
        .map(([folder, size]) => line(`\`${folder}/\``, size, `about ${kilobytes((bytes * size) / total)}`)),
      line('All', total, kilobytes(bytes)),
      line('Message text, in all folders', total - Buffer.byteLength(bare), kilobytes(bytes - gzipped(bare))),
    ],
  );
}
