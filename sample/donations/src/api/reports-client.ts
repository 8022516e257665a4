import { HttpClient } from 'aurelia-fetch-client';
import { inject } from 'aurelia-framework';
import { AuthService } from 'aurelia-signin';
import { SiteConfig } from '../site-config';
import type { Donation } from './campaign-api';
import { readJson } from './failures';

export interface Report {
  totalCents: number;
  count: number;
  standings: { id: number; name: string; cents: number; count: number }[];
  latest: Donation[];
}

/** A client of its own for the second API, on another origin. The interceptor brings the token and renewal. */
@inject(AuthService, SiteConfig)
export class ReportsClient extends HttpClient {
  constructor(auth: AuthService, site: SiteConfig) {
    super();
    this.configure((config) => config.withBaseUrl(site.reportsUrl).withInterceptor(auth.tokenInterceptor));
  }

  report(): Promise<Report> {
    return readJson(this.fetch('report'));
  }
}
