import { PLATFORM } from 'aurelia-framework';
import { options } from './options';

export function configure(aurelia) {
  aurelia.use
    .standardConfiguration()
    .plugin(PLATFORM.moduleName('aurelia-signin'), options)
    // By name, which every version of the framework takes.
    .globalResources([PLATFORM.moduleName('aurelia-signin/form'), PLATFORM.moduleName('aurelia-signin/account-page')]);
  return aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
