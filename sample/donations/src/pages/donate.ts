import { inject } from 'aurelia-framework';
import { CampaignApi, type Donation } from '../api/campaign-api';
import { Loadable } from '../state/loadable';
import { Submission } from '../state/submission';

function toCents(dollars: string): number | null {
  const text = dollars.trim().replace(/^\$/, '');
  return /^(\d+|\d{1,3}(,\d{3})+)(\.\d{1,2})?$/.test(text) ? Math.round(Number(text.replaceAll(',', '')) * 100) : null;
}

@inject(CampaignApi)
export class DonatePage {
  readonly candidates = new Loadable(() => this.api.candidates());
  readonly submission = new Submission();
  candidateId: number | null = null;
  dollars = '25';
  made: Donation | null = null;

  constructor(private readonly api: CampaignApi) {}

  activate({ to }: { to?: string }): void {
    this.candidateId = Number(to) || null;
    void this.candidates.load();
  }

  donate(): Promise<void> {
    return this.submission.run(async () => {
      this.made = null;
      this.made = await this.api.donate(this.candidateId, toCents(this.dollars));
    });
  }
}
