import { inject } from 'aurelia-framework';
import { ReportsClient } from '../api/reports-client';
import { Loadable } from '../state/loadable';

@inject(ReportsClient)
export class ReportPage {
  readonly report = new Loadable(() => this.reports.report());

  constructor(private readonly reports: ReportsClient) {}

  activate(): void {
    void this.report.load();
  }
}
