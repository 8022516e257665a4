import { gatedApp, options } from './gated-app.js';
import * as plugin from 'aurelia-auth';
import { withoutResources } from './aurelia-app.js';

/** aurelia-auth has no roles, so its apps write such a step. */
const adminStep = (auth) => ({
  async run(instruction, next) {
    if (!instruction.config.auth) return next();
    return (await auth.getMe()).roles.includes('admin') ? next() : next.cancel();
  },
});

gatedApp(plugin, withoutResources(plugin.configure), options, (auth) => ({
  rule: true,
  steps: [plugin.AuthorizeStep, adminStep(auth)],
}));
