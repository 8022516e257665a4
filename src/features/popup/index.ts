import { oneOf } from '../../core/config/checks.js';
import type { Feature } from '../../core/config/options.js';
import type { FeatureDefinition } from '../../core/core.js';
import { PROVIDERS_FEATURE, providersOf } from '../providers/index.js';
import { POPUPS } from '../providers/keys.js';
import { createPopupFlow, type PopupFlowOptions } from './popup-flow.js';
import { returnFromPopup } from './popup-return.js';

const DEFINITION: FeatureDefinition<PopupFlowOptions> = {
  feature: POPUPS,
  needs: [PROVIDERS_FEATURE],
  // To the redirect flow, a popup's callback would look like a stray one.
  first: true,
  options: () => ({ platform: ['browser', oneOf('browser', 'mobile')] }),
  install: (core) => ({ ...createPopupFlow(core, providersOf(core).attempts), start: () => returnFromPopup(core) }),
};

/** Signs in at any provider in a popup, or in Cordova's InAppBrowser. */
export function popups(): Feature {
  return DEFINITION;
}
