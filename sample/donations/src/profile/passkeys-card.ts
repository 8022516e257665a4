import { inject } from 'aurelia-framework';
import { Passkeys } from 'aurelia-signin/passkeys';
import { type Passkey, SecurityApi } from '../api/security-api';
import { Loadable } from '../state/loadable';
import { Submission } from '../state/submission';

@inject(Passkeys, SecurityApi)
export class PasskeysCard {
  readonly list = new Loadable(() => this.api.passkeys());
  readonly submission = new Submission();
  readonly removal = new Submission();
  name = '';
  outcome = '';
  heading!: HTMLElement;

  constructor(
    readonly passkeys: Passkeys,
    private readonly api: SecurityApi,
  ) {}

  bind(): void {
    void this.list.load();
  }

  add(): Promise<void> {
    return this.submission.run(async () => {
      this.outcome = '';
      this.list.value = await this.passkeys.register<Passkey[]>(this.name.trim());
      this.name = '';
      this.outcome = 'The passkey has been added.';
    });
  }

  remove(passkey: Passkey): Promise<void> {
    return this.removal.run(async () => {
      this.outcome = '';
      this.list.value = await this.api.removePasskey(passkey);
      this.outcome = 'The passkey has been removed.';
      // The button that had the focus is gone.
      this.heading.focus();
    });
  }
}
