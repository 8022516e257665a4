// The real LemonLDAP::NG as an OpenID provider, on loopback with a new configuration and its demonstration accounts.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { serverClock } from './server-clock.js';

export const USER = { username: 'dwho', password: 'dwho', name: 'Doctor Who', email: 'dwho@badwolf.org' };
export const GROUP = 'timelords';
export const CLIENT_ID = 'my-app';
export const ACCESS_TOKEN_SECONDS = 3600;

const PEM = { format: 'pem' };

const prefixed = (prefix, values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));

function configuration(origin, folder, client) {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const inFolder = { Directory: folder, LockDirectory: folder };
  const sessions = { ...inFolder, generateModule: 'Lemonldap::NG::Common::Apache::Session::Generate::SHA256' };
  const options = {
    ClientID: CLIENT_ID,
    IDTokenSignAlg: 'RS256',
    AccessTokenExpiration: ACCESS_TOKEN_SECONDS,
    IDTokenExpiration: ACCESS_TOKEN_SECONDS,
    RequirePKCE: 1,
    RefreshToken: 1,
    BypassConsent: 1,
    ...client,
  };
  return {
    cfgNum: 1,
    cfgDate: Math.floor(Date.now() / 1000),
    key: randomUUID(),
    portal: `${origin}/`,
    domain: '127.0.0.1',
    locationRules: { '127.0.0.1': { default: 'accept' } },
    authentication: 'Demo',
    userDB: 'Same',
    passwordDB: 'Null',
    registerDB: 'Null',
    portalDisplayRegister: 0,
    whatToTrace: 'uid',
    demoExportedVars: { uid: 'uid', cn: 'cn', mail: 'mail' },
    localSessionStorage: '',
    ...prefixed('global', { Storage: 'Apache::Session::File', StorageOptions: sessions }),
    ...prefixed('persistent', { Storage: 'Apache::Session::File', StorageOptions: sessions }),
    issuerDBOpenIDConnectActivation: 1,
    ...prefixed('oidcService', {
      MetaDataIssuer: origin,
      KeyIdSig: 'test',
      PrivateKeySig: privateKey.export({ type: 'pkcs1', ...PEM }),
      PublicKeySig: publicKey.export({ type: 'spki', ...PEM }),
    }),
    ...prefixed('oidcRPMetaData', {
      ExportedVars: { app: { name: 'cn', email: 'mail', preferred_username: 'uid', groups: 'groups' } },
      OptionsExtraClaims: { app: { groups: 'groups' } },
      Options: { app: prefixed('oidcRPMetaDataOptions', options) },
    }),
  };
}

/** `client` holds the options of its one client, such as `RedirectUris`. */
export async function startLemonLdap(t, client) {
  const [port, folder] = [await freePort(), temporaryFolder()];
  const origin = `http://127.0.0.1:${port}`;
  const ini = path.join(folder, 'lemonldap-ng.ini');
  const sections = [
    '[all]\nlogger = Lemonldap::NG::Common::Logger::Std\nlogLevel = warn',
    `[configuration]\ntype = File\ndirName = ${folder}`,
    '[portal]\nlanguages = en\nstaticPrefix = /static\ntemplateDir = /usr/share/lemonldap-ng/portal/templates',
  ];
  fs.writeFileSync(ini, `${sections.join('\n')}\n`);
  fs.writeFileSync(path.join(folder, 'lmConf-1.json'), JSON.stringify(configuration(origin, folder, client)));

  const { env, skip } = serverClock();
  const site = fileURLToPath(new URL('lemonldap.psgi', import.meta.url));
  // This server takes one connection at a time, so one that a browser opens ahead and never uses must not hold it.
  const flags = ['--env=deployment', '--host=127.0.0.1', `--port=${port}`, '--timeout=1'];
  await startProgram(t, ['/usr/bin/plackup', ...flags, site], {
    env: { ...env, LLNG_DEFAULTCONFFILE: ini },
    isReady: answersAt(port),
  });
  return { origin, skip, discovery: await (await fetch(`${origin}/.well-known/openid-configuration`)).json() };
}

/** What a user does on its login page. */
export async function logInAtLemonLdap(page, { username, password } = USER) {
  await page.locator('[name=user]').fill(username);
  await page.locator('[name=password]').fill(password);
  await page.keyboard.press('Enter');
}

/** Its logout page asks first. */
export const confirmLogout = (page) => page.getByRole('button', { name: 'Accept' }).click();
