import { commonOptions, startPlugin, withoutResources } from './aurelia-app.js';
import * as plugin from 'aurelia-authentication';
import { expose } from './loops.js';

expose(async () => {
  const options = { ...commonOptions('/empty.html'), useRefreshToken: true, refreshTokenUrl: '/auth/refresh' };
  const library = await startPlugin(plugin, withoutResources(plugin.configure), options);
  const { auth } = library;
  return {
    ...library,
    async freshToken() {
      // isAuthenticated() reads the storage again, in case another tab has renewed.
      if (auth.isAuthenticated() && auth.isTokenExpired()) await auth.updateToken();
      return auth.getAccessToken();
    },
  };
});
