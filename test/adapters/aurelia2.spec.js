import { startApp } from '../aurelia2/app.js';
import { describeAdapter } from './behaviour.js';

describeAdapter('Aurelia 2', startApp);
