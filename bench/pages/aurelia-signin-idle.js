import { commonOptions, startPlugin } from './aurelia-app.js';
import { idleLogout } from '../../src/features/idle/index.ts';
import * as plugin from '../../src/index.ts';
import { expose } from './loops.js';

expose(async () => {
  const library = await startPlugin(plugin, plugin.configure, {
    ...commonOptions('/callback.html'),
    refreshTokenUrl: '/auth/refresh',
    features: [idleLogout({ afterSeconds: 60, warnSeconds: 20 })],
  });
  return { ...library, freshToken: () => library.auth.getFreshToken() };
});
