import path from 'node:path';
import ts from 'typescript';
import { withSourceOf } from '../scripts/released-source.js';
import { bundleOf, bytesOfPart, firstLoadOf, gzipped, lean, MAIN, OIDC, PARTS } from './bundles.js';
import { AURELIA_PEERS, OURS } from './libraries.js';
import { kilobytes, table } from './report.js';

const bytesOf = async (name) => (await bundleOf(name)).bytes;

async function sizeRow(part, measure, peers = []) {
  const figures = { [OURS]: kilobytes(await bytesOfPart(part)) };
  for (const name of peers) figures[name.replace('@auth0/', '')] = kilobytes(await bytesOf(name));
  return { measure, figures };
}

async function firstLoadRow(app, modules, limit, releaseFolder) {
  const [now, released] = [await firstLoadOf(modules), await firstLoadOf(modules, releaseFolder)];
  return {
    measure: `First load of ${app}`,
    target: `at most ${limit} of 0.2.0's ${kilobytes(released)}`,
    figures: { [OURS]: `${kilobytes(now)}, or ${(now / released).toFixed(2)} of it` },
    met: now <= limit * released,
  };
}

export async function measureSizes() {
  const openIdApp = [lean('renewal', 'redirects'), { from: OIDC, names: ['oidc'] }];
  return [
    await sizeRow('lean', 'A password app on `lean`, minified and gzipped', AURELIA_PEERS),
    await sizeRow('oidc', 'What `oidc` adds in all', ['oidc-client-ts', '@auth0/auth0-spa-js']),
    ...(await withSourceOf('0.2.0', async (folder) => [
      await firstLoadRow('a password app on `lean`', [lean()], 1.15, folder),
      await firstLoadRow('a password app on the main entry', [MAIN], 1.15, folder),
      await firstLoadRow('an OpenID app on `lean`', openIdApp, 0.85, folder),
    ])),
  ];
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
