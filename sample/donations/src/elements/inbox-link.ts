import { inject } from 'aurelia-framework';
import { SiteConfig } from '../site-config';

@inject(SiteConfig)
export class InboxLink {
  constructor(readonly site: SiteConfig) {}
}
