import type { Feature } from '../core/config/options.js';
import { cookieSession } from './cookie-session/index.js';
import { oauth } from './oauth/index.js';
import { popups } from './popup/index.js';
import { redirects } from './redirect/index.js';
import { renewal } from './renewal/index.js';
import { userProfile } from './user/index.js';

/** The features that the main entries have built in. */
export function standardFeatures(): Feature[] {
  return [renewal(), cookieSession(), oauth(), popups(), redirects(), userProfile()];
}
