import { logged, startApp } from '../support/aurelia1-app.js';
import { AuthDialog } from '../../src/dialog.ts';
import * as lean from '../../src/lean.ts';
import { moduleOf, withView } from '../support/aurelia1-boot.js';
import { describeDialog } from './dialog.js';
import { describeExpiry } from './expiry.js';

const version = {
  name: 'Aurelia 1',
  lean,
  page: (markup, Page) => ({ moduleId: moduleOf(withView(markup, Page)) }),
  async start(options, { routes, ...setup }) {
    const app = await startApp(options, {
      ...setup,
      routes: routes.map(({ path, ...rest }) => ({ route: path, ...rest })),
      prepare: (aurelia) => void aurelia.use.globalResources([AuthDialog]),
    });
    return Object.assign(app, { logged, go: (route) => app.router.navigate(route) });
  },
};

describeExpiry(version);
describeDialog(version);
