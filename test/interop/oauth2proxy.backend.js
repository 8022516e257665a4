import { GROUP, logInAtLemonLdap, USER } from './servers/lemonldap.js';
import { startOAuth2Proxy } from './servers/oauth2-proxy.js';

export default {
  name: 'oauth2-proxy',
  page: 'oauth2-proxy.md',
  preset: 'oauth2Proxy()',
  flows: ['loginPage', 'user', 'roles'],
  async start(t, { appOrigin, site }) {
    const { url, provider } = await startOAuth2Proxy(t, appOrigin);
    site.on('GET /api/things', []);
    const api = `${url}/api/things`;
    return { url, appUrl: url, api, provider, addUser: () => USER, giveRole: () => GROUP, logIn: logInAtLemonLdap };
  },
};
