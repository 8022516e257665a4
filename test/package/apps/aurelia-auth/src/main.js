import { PLATFORM } from 'aurelia-framework';

export function configure(aurelia) {
  aurelia.use
    .standardConfiguration()
    .plugin(PLATFORM.moduleName('aurelia-auth'), (baseConfig) => baseConfig.configure({ loginRedirect: '#/profile' }));
  aurelia.start().then(() => aurelia.setRoot(PLATFORM.moduleName('app')));
}
