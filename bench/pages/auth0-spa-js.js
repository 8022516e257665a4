import { createAuth0Client } from '@auth0/auth0-spa-js';
import { expose } from './loops.js';

expose(async () => {
  const client = await createAuth0Client({
    domain: window.setup.provider,
    clientId: 'bench',
    cacheLocation: 'localstorage',
    useRefreshTokens: true,
  });
  return {
    isAuthenticated: () => client.isAuthenticated(),
    freshToken: () => client.getTokenSilently(),
    popup: () => client.loginWithPopup(),
    logout: () => client.logout({ openUrl: false }),
  };
});
