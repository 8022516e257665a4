import { journey } from '../backends/journey/index.js';
import { legacy, withCookie, withRefreshTokens } from './strapi.backend.js';

journey(withRefreshTokens);
journey(withCookie, { on: ['Aurelia 2'] });
journey(legacy, { on: ['Aurelia 1'] });
