import { AuthDialog } from '../../src/aurelia2/dialog.ts';
import * as lean from '../../src/aurelia2/lean.ts';
import { startApp } from '../aurelia2/app.js';
import { component } from '../aurelia2/boot.js';
import { describeDialog } from './dialog.js';
import { describeExpiry } from './expiry.js';

const version = {
  name: 'Aurelia 2',
  lean,
  page: (markup, Page) => ({ component: component(markup, Page) }),
  start: (options, setup) => startApp(options, { ...setup, register: [AuthDialog] }),
};

describeExpiry(version);
describeDialog(version);
