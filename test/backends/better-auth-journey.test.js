import { asItComes, withBearer, withCookies } from './better-auth.backend.js';
import { journey } from './journey/index.js';

journey(withCookies, { on: ['Aurelia 2'] });
journey(withBearer, { on: ['Aurelia 1'] });
journey(asItComes, { on: ['Aurelia 1'] });
