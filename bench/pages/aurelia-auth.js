import { commonOptions, startPlugin, withoutResources } from './aurelia-app.js';
import * as plugin from 'aurelia-auth';
import { expose } from './loops.js';

expose(async () => {
  const library = await startPlugin(plugin, withoutResources(plugin.configure), commonOptions('/empty.html'));
  return { ...library, freshToken: () => library.auth.auth.getToken() };
});
