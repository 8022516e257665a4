import { inject } from 'aurelia-framework';
import { CampaignApi, type Candidate } from '../api/campaign-api';
import { Submission } from '../state/submission';

@inject(CampaignApi)
export class AdminPage {
  readonly submission = new Submission();
  name = '';
  slogan = '';
  added: Candidate | null = null;

  constructor(private readonly api: CampaignApi) {}

  add(): Promise<void> {
    return this.submission.run(async () => {
      this.added = null;
      this.added = await this.api.addCandidate(this.name, this.slogan);
      this.name = this.slogan = '';
    });
  }
}
