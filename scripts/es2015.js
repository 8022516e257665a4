// Rollup plugins for the builds that old tools resolve. The Aurelia CLI 0.32 parses nothing later than ES2015.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync, transformSync } from 'esbuild';
import { root } from './project.js';

const manifestIn = (...folder) => JSON.parse(fs.readFileSync(path.join(root, ...folder, 'package.json'), 'utf8'));

// The parser of webpack 3 can take the slash after `yield` for a division.
const YIELDED_REGEXP = /(?<=\byield )\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n[])+\/[a-z]*/g;

/** An async function becomes a generator that runs on the global Promise, which is Bluebird in many of these apps. */
export const lowerToEs2015 = {
  name: 'lower-to-es2015',
  transform: (code) => transformSync(code, { target: 'es2015' }).code.replace(YIELDED_REGEXP, '($&)'),
};

/** These tools cannot parse `import()`, so the part of `oidc` that is loaded at need comes with the rest. */
export const importOutright = {
  name: 'import-outright',
  load: (file) =>
    path.basename(file) === 'import-protocol.js'
      ? `import { createProtocol } from './protocol/index.js';
export const importProtocol = () => Promise.resolve({ createProtocol });`
      : null,
};

function licenceOf(name) {
  const folder = path.join(root, 'node_modules', name);
  const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const { version } = manifestIn('node_modules', name);
  return `/*! ${name} ${version}\n\n${fs.readFileSync(path.join(folder, file), 'utf8').trim()}\n*/\n`;
}

/** Jest's jsdom has no TextEncoder, which oauth4webapi needs as it loads. So in CommonJS a copy loads at first use. */
function loadAtFirstUse(code) {
  return `function load(exports) {\n${code}\nreturn exports;\n}

let loaded;
module.exports = new Proxy({}, { get: (_, name) => (loaded || (loaded = load({})))[name] });
`;
}

/** What the source imports of a dependency, where that is not its main entry. */
const IMPORTED = { 'lean-qr': 'lean-qr/nano' };
const importOf = (name) => IMPORTED[name] ?? name;

/** Takes each of the package's dependencies into the build as a file in `folder`, since their own syntax is too new. */
export function copyDependencies(folder) {
  const files = new Map(
    Object.keys(manifestIn().dependencies).map((name) => [name, path.join(folder, `${name.replace(/^@/, '')}.js`)]),
  );
  const dependencyIn = (file) => [...files.keys()].find((name) => files.get(name) === file);
  return {
    name: 'copy-dependencies',
    resolveId: (id) => [...files].find(([name]) => importOf(name) === id)?.[1],
    load(file) {
      const name = dependencyIn(file);
      if (!name) return null;
      return buildSync({
        entryPoints: [importOf(name)],
        absWorkingDir: root,
        bundle: true,
        format: 'esm',
        write: false,
      }).outputFiles[0].text;
    },
    renderChunk(code, { facadeModuleId }, { format }) {
      const name = dependencyIn(facadeModuleId);
      if (!name) return null;
      return licenceOf(name) + (format === 'cjs' ? loadAtFirstUse(code) : code);
    },
  };
}
