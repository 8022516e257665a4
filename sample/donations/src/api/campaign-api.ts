import { EventAggregator } from 'aurelia-event-aggregator';
import { HttpClient, json } from 'aurelia-fetch-client';
import { inject } from 'aurelia-framework';
import { readJson } from './failures';

export interface Candidate {
  id: number;
  name: string;
  slogan: string;
}

export interface Donation {
  candidate: string;
  donor: string;
  cents: number;
  madeAt: string;
}

export class DonationMade {
  constructor(readonly donation: Donation) {}
}

/** Uses the shared HttpClient, to which FetchConfig has added the token. */
@inject(HttpClient, EventAggregator)
export class CampaignApi {
  constructor(
    private readonly http: HttpClient,
    private readonly events: EventAggregator,
  ) {}

  candidates(): Promise<Candidate[]> {
    return readJson(this.http.fetch('/api/candidates'));
  }

  addCandidate(name: string, slogan: string): Promise<Candidate> {
    return readJson(this.http.post('/api/candidates', json({ name, slogan })));
  }

  async donate(candidateId: number | null, cents: number | null): Promise<Donation> {
    const donation = await readJson<Donation>(this.http.post('/api/donations', json({ candidateId, cents })));
    this.events.publish(new DonationMade(donation));
    return donation;
  }
}
