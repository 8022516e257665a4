import { commonOptions, startPlugin } from './aurelia-app.js';
import * as plugin from '../../src/index.ts';
import { expose } from './loops.js';

expose(async () => {
  const library = await startPlugin(plugin, plugin.configure, {
    ...commonOptions('/callback.html'),
    refreshTokenUrl: '/auth/refresh',
  });
  return { ...library, freshToken: () => library.auth.getFreshToken() };
});
