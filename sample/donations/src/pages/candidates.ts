import { inject } from 'aurelia-framework';
import { CampaignApi } from '../api/campaign-api';
import { Loadable } from '../state/loadable';

@inject(CampaignApi)
export class CandidatesPage {
  readonly candidates = new Loadable(() => this.api.candidates());

  constructor(private readonly api: CampaignApi) {}

  activate(): void {
    void this.candidates.load();
  }
}
