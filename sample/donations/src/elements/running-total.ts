import { EventAggregator, type Subscription } from 'aurelia-event-aggregator';
import { inject } from 'aurelia-framework';
import { DonationMade } from '../api/campaign-api';
import { type Report, ReportsClient } from '../api/reports-client';
import { Loadable } from '../state/loadable';

/** Knows nothing of the page that donates: the event aggregator tells it when to look again. */
@inject(EventAggregator, ReportsClient)
export class RunningTotal {
  readonly report: Loadable<Report>;
  private subscription?: Subscription;

  constructor(
    private readonly events: EventAggregator,
    reports: ReportsClient,
  ) {
    this.report = new Loadable(() => reports.report());
  }

  bind(): void {
    this.subscription = this.events.subscribe(DonationMade, () => this.report.load());
    void this.report.load();
  }

  unbind(): void {
    this.subscription?.dispose();
    this.report.clear();
  }
}
