import { gatedApp, options } from './gated-app.js';
import * as plugin from '../../src/index.ts';

gatedApp(plugin, plugin.configure, { ...options, loadUser: true }, () => ({
  rule: { roles: ['admin'] },
  steps: [plugin.AuthorizeStep],
}));
