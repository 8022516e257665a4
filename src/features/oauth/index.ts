import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { type ConfigProviders, OAUTH } from '../providers/attempt.js';
import { PROVIDERS_FEATURE } from '../providers/index.js';
import { oauth1 } from './oauth1.js';
import { oauth2 } from './oauth2.js';
import { type OAuthOptions, oauthOptions } from './options.js';
import { isPreset } from './presets.js';
import type { ProviderConfig } from './provider-config.js';

function install(core: Core<OAuthOptions>): ConfigProviders & Hooks {
  return {
    isPreset,
    providerOf(config: ProviderConfig) {
      const { flow, popupOptions } = config;
      // aurelia-auth encoded nothing, so its configs may hold an address that is encoded already.
      const redirectUri = config.redirectUri?.replace(/^https?%3A.*/i, decodeURIComponent) || location.origin;
      const protocol = config.type === '1.0' ? oauth1 : oauth2;
      return { flow, popupOptions, redirectUri, ...protocol(config, core) };
    },
  };
}

const DEFINITION: FeatureDefinition<OAuthOptions> = {
  feature: OAUTH,
  needs: [PROVIDERS_FEATURE],
  options: oauthOptions,
  install,
};

/** OAuth 1 and 2 providers whose answer the app's backend exchanges, and their presets. */
export function oauth(): Feature {
  return DEFINITION;
}
