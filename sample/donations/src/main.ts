import { type Aurelia, PLATFORM } from 'aurelia-framework';
import { FetchConfig } from 'aurelia-signin';
import { AuthAccount } from 'aurelia-signin/account-page';
import { AuthDialog } from 'aurelia-signin/dialog';
import { AuthForm } from 'aurelia-signin/form';
import { authOptions } from './auth/auth-options';
import { SiteConfig } from './site-config';

export async function configure(aurelia: Aurelia): Promise<void> {
  const site = await aurelia.container
    .get(SiteConfig)
    .load()
    .catch((error: unknown) => {
      document.querySelector('.splash')?.replaceChildren('The server cannot be reached. Reload the page to try again.');
      throw error;
    });

  aurelia.use
    .standardConfiguration()
    .developmentLogging('warn')
    .plugin(PLATFORM.moduleName('aurelia-signin'), authOptions(site))
    .globalResources([
      AuthAccount,
      AuthDialog,
      AuthForm,
      PLATFORM.moduleName('elements/bird-portrait.html'),
      PLATFORM.moduleName('elements/formats'),
      PLATFORM.moduleName('elements/inbox-link'),
      PLATFORM.moduleName('elements/load-state.html'),
      PLATFORM.moduleName('elements/submit-button.html'),
      PLATFORM.moduleName('elements/text-field'),
    ]);

  await aurelia.start();
  aurelia.container.get(FetchConfig).configure();
  await aurelia.setRoot(PLATFORM.moduleName('app'));
}
