import { inject } from 'aurelia-framework';
import { AuthService } from 'aurelia-signin';
import { SiteConfig } from '../site-config';
import { type ProviderChoice, providerChoices } from './provider-choices';

@inject(AuthService, SiteConfig)
export class ProviderButtons {
  readonly choices: ProviderChoice[];
  /** The buttons stay live meanwhile: a second click brings a lost popup to the front. */
  waitingFor: ProviderChoice | null = null;

  constructor(
    private readonly auth: AuthService,
    site: SiteConfig,
  ) {
    this.choices = providerChoices(site);
  }

  async signIn(choice: ProviderChoice): Promise<void> {
    this.waitingFor = choice;
    // The banner reports a failure.
    await this.auth.authenticate(choice.name).catch(() => undefined);
    if (this.waitingFor === choice) this.waitingFor = null;
  }
}
