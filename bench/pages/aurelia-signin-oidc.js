import { startPlugin } from './aurelia-app.js';
import * as plugin from '../../src/index.ts';
import { oidc } from '../../src/oidc/index.ts';
import { expose } from './loops.js';

expose(async () => {
  const demo = oidc({
    issuer: `${window.setup.provider}/`,
    clientId: 'bench',
    redirectUri: `${location.origin}/callback.html`,
    flow: 'popup',
    dpop: new URLSearchParams(location.search).has('dpop'),
    apis: Object.fromEntries(['orders', 'reports', 'people'].map((name) => [`/${name}`, { resource: `urn:${name}` }])),
  });
  const library = await startPlugin(plugin, plugin.configure, {
    loginRedirect: '',
    logoutRedirect: '',
    providers: { demo },
  });
  const { auth } = library;
  return {
    ...library,
    freshToken: (address) => auth.getFreshToken(address),
    proof: async () => (await auth.tokenInterceptor.request(new Request('/api/data'))).headers.get('dpop'),
  };
});
