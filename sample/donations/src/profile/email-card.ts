import { bindable, inject } from 'aurelia-framework';
import { Account } from 'aurelia-signin/account';
import { Submission } from '../state/submission';

@inject(Account)
export class EmailCard {
  @bindable email = '';
  readonly submission = new Submission();
  sent = false;

  constructor(private readonly account: Account) {}

  resend(): Promise<void> {
    return this.submission.run(async () => {
      this.sent = false;
      await this.account.resendVerification(this.email);
      this.sent = true;
    });
  }
}
