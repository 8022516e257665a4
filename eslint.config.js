import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const PACKAGES = '^[^.]';

/** The kernel's folders, lowest first. Each imports only from those before it, and the files in core/ itself from all. */
const KERNEL_LAYERS = ['base', 'config', 'session', 'http', 'access', 'sign-in'];

/** The other features that each feature builds on. */
const FEATURES = {
  renewal: [],
  'cookie-session': ['renewal'],
  providers: ['renewal'],
  oauth: ['providers'],
  popup: ['providers'],
  redirect: ['providers', 'renewal'],
  account: [],
  passkeys: ['account'],
  idle: ['renewal'],
  user: ['renewal'],
  again: ['account', 'cookie-session', 'idle', 'providers'],
};

const ELEMENTS = ['ui', 'form', 'dialog', 'account-page'];

/** What the folders beside core/ and features/ build on, besides the kernel. */
const OUTER_FOLDERS = {
  oidc: ['features'],
  'auth0-js': ['features'],
  backends: ['features'],
  ui: [],
  form: ['ui', 'features'],
  dialog: ['ui', 'form', 'features'],
  'account-page': ['ui', 'features'],
  locales: ELEMENTS,
  testing: ['features'],
  aurelia1: ['features', ...ELEMENTS],
  aurelia2: ['features', ...ELEMENTS],
};

/** Lets the files `depth` levels down in a folder import from that folder, and from no other than the given ones. */
function rulesAt(depth, folder, allowed, morePatterns) {
  const exceptions = allowed.map((each) => `(?!${each.replaceAll('.', '\\.')}/)`).join('');
  const regex = `^${'\\.\\./'.repeat(depth)}${exceptions}\\.\\./`;
  const message = `${folder}/ may import from: ${allowed.join(', ') || 'itself alone'}. See docs/architecture.md.`;
  return { files: [`src/${folder}/${'*/'.repeat(depth)}*.ts`], rules: forbid({ regex, message }, ...morePatterns) };
}

const onlyFrom = (folder, allowed, ...morePatterns) => rulesAt(0, folder, allowed, morePatterns);
const withSubFolders = (folder, allowed, ...morePatterns) =>
  [0, 1].map((depth) => rulesAt(depth, folder, allowed, morePatterns));

const siblings = (names) => names.map((name) => `../${name}`);
const noPackages = { regex: PACKAGES, message: 'The kernel imports no package.' };
const noFramework = { regex: '^@?aurelia', message: 'Only an adapter imports Aurelia.' };

const oneWayImports = [
  ...KERNEL_LAYERS.map((layer, index) =>
    onlyFrom(`core/${layer}`, siblings(KERNEL_LAYERS.slice(0, index)), noPackages),
  ),
  onlyFrom('core', [], noPackages),
  onlyFrom('features', ['../core'], noFramework),
  ...Object.entries(FEATURES).flatMap(([name, needs]) =>
    withSubFolders(`features/${name}`, ['../../core', ...siblings(needs)], noFramework),
  ),
  ...Object.entries(OUTER_FOLDERS).flatMap(([name, needs]) =>
    withSubFolders(name, siblings(['core', ...needs]), ...(name.startsWith('aurelia') ? [] : [noFramework])),
  ),
];

export default typescript.config(
  { ignores: ['**/dist/', '**/node_modules/'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs,mjs}'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.jasmine } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // A component may be its template alone.
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    languageOptions: { parserOptions: { projectService: true } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  oneWayImports,
);
