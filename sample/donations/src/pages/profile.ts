import { inject } from 'aurelia-framework';
import { AuthService, type Subscription } from 'aurelia-signin';
import { type ProviderChoice, providerChoices } from '../auth/provider-choices';
import { SiteConfig } from '../site-config';
import { Loadable } from '../state/loadable';

interface Account {
  email: string | null;
  emailVerified: boolean;
  roles: string[];
  links: { provider: string; label: string }[];
}

/** What getMe() gives after a sign-in straight at an OpenID provider. */
interface UserInfo {
  name?: string;
  email?: string;
}

/** `<auth-account>` does all but what is this app's own: the linked accounts, and the reminder to confirm the address. */
@inject(AuthService, SiteConfig)
export class ProfilePage {
  readonly profile = new Loadable(() => this.auth.getMe<Account | UserInfo>());
  readonly choices: ProviderChoice[];
  waitingFor: ProviderChoice | null = null;
  private subscriptions: Subscription[] = [];

  constructor(
    private readonly auth: AuthService,
    site: SiteConfig,
  ) {
    this.choices = providerChoices(site).filter(({ linkable }) => linkable);
  }

  bind(): void {
    let shownUser = this.auth.claims?.sub;
    this.subscriptions = [
      // By event and not by promise: a provider's answer can still arrive after its popup seemed closed.
      this.auth.on('auth:authenticate', () => this.profile.load()),
      this.auth.on('auth:unlink', () => this.profile.load()),
      // Another tab may log in as someone else.
      this.auth.on('auth:change', ({ authenticated }) => {
        if (!authenticated || this.auth.claims?.sub === shownUser) return;
        shownUser = this.auth.claims?.sub;
        this.profile.clear();
        void this.profile.load();
      }),
    ];
    void this.profile.load();
  }

  unbind(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  labelOf({ name }: ProviderChoice, links: Account['links'] = []): string | undefined {
    return links.find(({ provider }) => provider === name)?.label;
  }

  async toggleLink(choice: ProviderChoice, links: Account['links']): Promise<void> {
    const linked = this.labelOf(choice, links);
    if (linked && this.waitingFor === choice) return;
    this.waitingFor = choice;
    // The banner reports a failure.
    await (linked ? this.auth.unlink(choice.name) : this.auth.authenticate(choice.name, true)).catch(() => undefined);
    if (this.waitingFor === choice) this.waitingFor = null;
  }
}
