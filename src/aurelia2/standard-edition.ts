import { standardFeatures } from '../features/standard.js';
import { configurationWith } from './registration.js';

/** The plugin, for `Aurelia.register`: as it is for the default options, or `AuthConfiguration.customize(options)`. */
export const AuthConfiguration = /* @__PURE__ */ configurationWith(standardFeatures);
