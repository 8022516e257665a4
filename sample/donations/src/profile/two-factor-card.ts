import { inject } from 'aurelia-framework';
import { type RecoveryCodes, SecurityApi, type TwoFactorSetup } from '../api/security-api';
import { Loadable } from '../state/loadable';
import { Submission } from '../state/submission';

type Stage = 'rest' | 'scan' | 'codes' | 'replace' | 'disable';

@inject(SecurityApi)
export class TwoFactorCard {
  readonly state = new Loadable(() => this.api.twoFactor());
  submission = new Submission();
  stage: Stage = 'rest';
  setup: TwoFactorSetup | null = null;
  recoveryCodes: string[] = [];
  code = '';
  heading!: HTMLElement;

  constructor(private readonly api: SecurityApi) {}

  bind(): void {
    void this.state.load();
  }

  show(stage: Stage): void {
    this.stage = stage;
    this.code = '';
    // One input takes both kinds of code.
    this.submission = new Submission({ recovery_code: 'code' });
    // The button that had the focus is about to go.
    this.heading.focus();
  }

  begin(): Promise<void> {
    return this.submission.run(async () => {
      this.setup = await this.api.setUpTwoFactor();
      this.show('scan');
    });
  }

  enable(): Promise<void> {
    return this.submission.run(async () => this.showCodes(await this.api.enableTwoFactor(this.code)));
  }

  confirm(): Promise<void> {
    return this.submission.run(async () => {
      if (this.stage === 'replace') return this.showCodes(await this.api.replaceRecoveryCodes(this.code));
      await this.api.disableTwoFactor(this.code);
      this.state.value = { on: false, recoveryCodesLeft: 0 };
      this.show('rest');
    });
  }

  private showCodes({ recoveryCodes }: RecoveryCodes): void {
    this.recoveryCodes = recoveryCodes;
    this.state.value = { on: true, recoveryCodesLeft: recoveryCodes.length };
    this.show('codes');
  }
}
