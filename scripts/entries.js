// The package's entries. To add one, add its line and run `npm run api`, which updates package.json and .gitignore.
import path from 'node:path';

/** What follows `aurelia-signin/` in an import, and the file under src/ that it stands for. */
const SOURCES = {
  '': 'index.ts',
  lean: 'lean.ts',
  oidc: 'oidc/index.ts',
  'auth0-js': 'auth0-js/index.ts',
  aurelia2: 'aurelia2/index.ts',
  'aurelia2/lean': 'aurelia2/lean.ts',
  account: 'features/account/index.ts',
  passkeys: 'features/passkeys/index.ts',
  idle: 'features/idle/index.ts',
  again: 'features/again/index.ts',
  backends: 'backends/index.ts',
  form: 'form.ts',
  'aurelia2/form': 'aurelia2/form.ts',
  dialog: 'dialog.ts',
  'aurelia2/dialog': 'aurelia2/dialog.ts',
  'account-page': 'account-page.ts',
  'aurelia2/account-page': 'aurelia2/account-page.ts',
  locales: 'locales/index.ts',
  'form.css': 'form/form.css',
  'providers.css': 'form/providers.css',
  testing: 'testing/index.ts',
  'auth-filter': 'auth-filter.ts',
};

/** The tools of Aurelia 1 look for an entry beside the main file, so a module is built under its public name. */
function moduleOf(name, source) {
  return source.endsWith('index.ts') ? path.posix.join(name, 'index') : name;
}

/** Sorts a table like the one above into modules and stylesheets. */
export function entriesOf(sources) {
  const all = Object.entries(sources).map(([name, source]) => ({ name, source }));
  const isStylesheet = ({ name }) => name.endsWith('.css');
  return {
    modules: all
      .filter((entry) => !isStylesheet(entry))
      .map(({ name, source }) => ({ name, source, file: moduleOf(name, source) })),
    stylesheets: all.filter(isStylesheet),
  };
}

export const ENTRIES = entriesOf(SOURCES);

/** Where a tool that does not read `exports` finds a module, seen from the package's root. */
export function legacyFields({ file }) {
  return { main: `./dist/cjs/${file}.js`, module: `./dist/es2015/${file}.js`, types: `./dist/cjs/${file}.d.ts` };
}

function conditionsOf({ file }) {
  const build = (format) => ({ types: `./dist/${format}/${file}.d.ts`, default: `./dist/${format}/${file}.js` });
  return { module: build('esm').default, import: build('esm'), require: build('cjs') };
}

/** The files that scripts/pack.js adds to the root, for the tools that do not read `exports`. */
export function entryPaths({ modules, stylesheets } = ENTRIES) {
  const subEntries = modules.filter(({ name }) => name);
  return [...subEntries.map(({ name }) => `/${name}/package.json`), ...stylesheets.map(({ name }) => `/${name}`)];
}

/** The fields of package.json that follow from the entries. */
export function manifestFields(entries = ENTRIES) {
  const { modules, stylesheets } = entries;
  return {
    sideEffects: stylesheets.length ? ['*.css'] : false,
    ...legacyFields(modules.find(({ name }) => !name)),
    exports: Object.fromEntries([
      ...modules.map((entry) => [entry.name ? `./${entry.name}` : '.', conditionsOf(entry)]),
      ...stylesheets.map(({ name }) => [`./${name}`, `./dist/${name}`]),
      ['./callback.html', './callback.html'],
      ['./package.json', './package.json'],
    ]),
    // The manual ships, so that the README's links work. The contributors' pages do not.
    files: [
      '/dist',
      '/callback.html',
      '/docs',
      '!/docs/architecture.md',
      '!/docs/contributing',
      '/CHANGELOG.md',
      '/authConfig.example.ts',
      ...entryPaths(entries),
    ],
  };
}
