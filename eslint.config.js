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
};

/** What the folders beside core/ and features/ build on, besides the kernel. */
const OUTER_FOLDERS = {
  oidc: ['features'],
  'auth0-js': ['features'],
  form: [],
  testing: [],
  aurelia1: ['features', 'form'],
  aurelia2: ['features', 'form'],
};

/** Lets a folder's files import from their own folder, and from no other than the given ones. */
function onlyFrom(folder, allowed, ...morePatterns) {
  const exceptions = allowed.map((each) => `(?!${each.replaceAll('.', '\\.')}/)`).join('');
  const message = `${folder}/ may import from: ${allowed.join(', ') || 'itself alone'}. See docs/architecture.md.`;
  return { files: [`src/${folder}/*.ts`], rules: forbid({ regex: `^${exceptions}\\.\\./`, message }, ...morePatterns) };
}

const siblings = (names) => names.map((name) => `../${name}`);
const noPackages = { regex: PACKAGES, message: 'The kernel imports no package.' };
const noFramework = { regex: '^@?aurelia', message: 'Only an adapter imports Aurelia.' };

const oneWayImports = [
  ...KERNEL_LAYERS.map((layer, index) =>
    onlyFrom(`core/${layer}`, siblings(KERNEL_LAYERS.slice(0, index)), noPackages),
  ),
  onlyFrom('core', [], noPackages),
  onlyFrom('features', ['../core'], noFramework),
  ...Object.entries(FEATURES).map(([name, needs]) =>
    onlyFrom(`features/${name}`, ['../../core', ...siblings(needs)], noFramework),
  ),
  ...Object.entries(OUTER_FOLDERS).map(([name, needs]) =>
    onlyFrom(name, siblings(['core', ...needs]), ...(name.startsWith('aurelia') ? [] : [noFramework])),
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
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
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
