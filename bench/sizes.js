import path from 'node:path';
import ts from 'typescript';
import { bundleOf, bytesThatOidcAdds, gzipped, MAIN } from './bundles.js';
import { OURS } from './libraries.js';
import { table } from './report.js';

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;
const bytesOf = async (name) => (await bundleOf(name)).bytes;

export async function measureSizes() {
  const [main, auth, authentication, oidc, oidcClient, auth0] = await Promise.all([
    bytesOf(MAIN),
    bytesOf('aurelia-auth'),
    bytesOf('aurelia-authentication'),
    bytesThatOidcAdds(),
    bytesOf('oidc-client-ts'),
    bytesOf('@auth0/auth0-spa-js'),
  ]);
  return [
    {
      measure: 'Main entry, minified and gzipped',
      target: 'no larger than aurelia-authentication',
      figures: {
        [OURS]: kilobytes(main),
        'aurelia-auth': kilobytes(auth),
        'aurelia-authentication': kilobytes(authentication),
      },
      met: main <= authentication,
      ratio: main / authentication,
    },
    {
      measure: 'What `oidc` adds',
      target: 'at most 0.6 of oidc-client-ts',
      figures: { [OURS]: kilobytes(oidc), 'oidc-client-ts': kilobytes(oidcClient), 'auth0-spa-js': kilobytes(auth0) },
      met: oidc <= 0.6 * oidcClient,
      ratio: oidc / oidcClient,
    },
  ];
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
