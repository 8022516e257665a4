import { inTheForm, onItsOwnPage } from './auth-js.backend.js';
import { journey } from './journey/index.js';

journey(inTheForm, { on: ['Aurelia 2'] });
journey(onItsOwnPage, { on: ['Aurelia 1'] });
