import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { apiLosses } from '../../scripts/api-growth.js';
import { apiReport, declarations } from '../../scripts/api-report.js';

const read = (file) => fs.readFileSync(new URL(file, import.meta.url), 'utf8').replaceAll('\r\n', '\n');

const apiOf = (folder) => ({
  exports: JSON.parse(read(`${folder}/exports.json`)),
  report: read(`${folder}/api-report.md`),
});
const RELEASES = fs.readdirSync(new URL('.', import.meta.url)).filter((name) => name.startsWith('released-'));
const released = apiOf('released-0.1.0');

/** The losses when each text in the released report is replaced. */
function lossesAfter(...edits) {
  const report = edits.reduce((text, [from, to]) => {
    assert.ok(text.includes(from), `The report has no "${from}"`);
    return text.replaceAll(from, to);
  }, released.report);
  return apiLosses(released, { ...released, report });
}

const LOSSES = [
  ['.: Shells is gone', 'RefreshToken, Shells, configure', 'RefreshToken, configure'],
  ['./oidc: OidcOptions is gone', '{ Auth0Options, OidcOptions }', '{ Auth0Options }'],
  ['./aurelia2: INextUrl is no longer a value', 'declare const INextUrl: InterfaceSymbol<INextUrl>;', ''],
  ['.: AuthService.getIdTokenPayload is gone', 'getIdTokenPayload(): Claims | null;', ''],
  ['.: AuthService.getExpiresAt is gone', 'getExpiresAt()', 'protected getExpiresAt()'],
  ['.: NextUrl.url is now read-only', 'set url(route: string | null);', ''],
  ['.: AuthOptions.unlinkMethod is gone', 'unlinkMethod: string;', ''],
  ['.: AuthOptions.requestFormat can no longer be "form"', "'json' | 'form'", "'json'"],
  ['.: AuthOptions.csrf.url is now required', 'url?: string;\n    } | null', 'url: string;\n    } | null'],
  ['.: ProviderConfig[string] is gone', '[urlParam: string]: unknown;', ''],
  ['./oidc: oidc(options).realm is new and required', 'issuer: string;', 'issuer: string; realm: string;'],
  ['.: AuthService.logout(redirect) is gone', 'logout(redirect?: Redirect)', 'logout()'],
  ['.: AuthService.logout(redirect) can no longer be undefined', 'logout(redirect?:', 'logout(redirect:'],
  ['.: AuthService.fetch(input) can no longer be URL', 'RequestInfo | URL', 'RequestInfo'],
  ['.: AuthService.prototype.getFreshToken(api) is new and required', 'getFreshToken()', 'getFreshToken(api: string)'],
  ['.: AuthService.login(credentials) can no longer be string', 'credentials: object | string', 'credentials: object'],
  [
    '.: AuthService.getMe has lost a type parameter',
    'getMe<Body = unknown>(): Promise<Body>',
    'getMe(): Promise<unknown>',
  ],
  [
    '.: AuthService.prototype.isAuthenticated() can now be null',
    'isAuthenticated(): boolean',
    'isAuthenticated(): boolean | null',
  ],
  ['.: Provider.begin(request).state is gone', 'BeginRequest {\n    state: string;', 'BeginRequest {'],
  ['.: AuthEvents.auth:expired is gone', "'auth:expired': undefined;", ''],
  ['.: AuthErrorCode can no longer be "timeout"', " | 'timeout'", ''],
  ['.: AuthChange.reason can no longer be "restore"', " | 'restore'", ''],
];

const GROWTH = {
  'an export': [['export { signInAs };', 'declare function signOut(): void;\nexport { signInAs, signOut };']],
  'a member': [['getAccessToken()', 'getRefreshToken(): string | null;\ngetAccessToken()']],
  'an option': [['profileUrl: string;', 'profileUrl: string; profileMethod: string;']],
  'a wider parameter': [
    ['password: string, options?: LoginOptions', 'password: string, options?: LoginOptions | null'],
  ],
  'an optional parameter': [['getFreshToken()', 'getFreshToken(address?: string)']],
  'an event, an error code and a reason': [
    ["'auth:expired': undefined;", "'auth:expired': undefined; 'auth:idle': { secondsLeft: number };"],
    [" | 'timeout'", " | 'timeout' | 'second_factor'"],
    [" | 'restore'", " | 'restore' | 'idle'"],
  ],
  'types that move to another file, or take another internal name': [
    ['core/index', 'kernel/types'],
    ['CurrentOptions', 'Settings'],
  ],
};

describe('the public API', () => {
  for (const folder of RELEASES) {
    it(`has all that ${folder} holds`, () => {
      const { exports } = JSON.parse(read('../../package.json'));
      assert.deepEqual(apiLosses(apiOf(folder), { exports, report: apiReport(declarations()) }), []);
    });
  }

  it('has the code of each value that release 0.1.0 exported', () => {
    const values = {
      '': 'AuthError AuthFilterValueConverter AuthService AuthorizeStep BaseConfig FetchConfig NextUrl RefreshToken Shells configure',
      '/aurelia2': 'AuthConfiguration AuthError IAuthConfig IAuthService INextUrl',
      '/auth-filter': 'AuthFilterValueConverter',
      '/auth0-js': 'auth0Js',
      '/oidc': 'auth0 oidc',
      '/testing': 'signInAs',
    };
    for (const [entry, names] of Object.entries(values)) {
      const exported = read(import.meta.resolve(`aurelia-signin${entry}`))
        .match(/^export \{.*?\}/gm)
        .join();
      for (const name of names.split(' ')) assert.match(exported, new RegExp(` ${name}(,| })`));
    }
  });
});

describe('the comparison with a release', () => {
  for (const [loss, ...edit] of LOSSES) {
    it(`finds that ${loss}`, () => {
      const losses = lossesAfter(edit);
      assert.ok(losses.includes(loss), `It found only:\n${losses.join('\n')}`);
    });
  }

  it('finds an entry that is gone, and lets one be added', () => {
    const { './testing': testing, ...others } = released.exports;
    const exports = { ...others, './mocks': testing };
    assert.deepEqual(apiLosses(released, { ...released, exports }), ['./testing is gone']);
  });

  it('refuses declarations that do not compile', () => {
    assert.throws(() => lossesAfter(['## core/index', '## elsewhere/index']), /Cannot find module/);
  });

  for (const [growth, edits] of Object.entries(GROWTH))
    it(`allows ${growth}`, () => assert.deepEqual(lossesAfter(...edits), []));
});
