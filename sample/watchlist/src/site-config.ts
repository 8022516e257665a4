interface Api {
  url: string;
  resource: string;
  scope: string;
}

/** What follows the server's port and settings, and so is not known at build time. */
export class SiteConfig {
  declare readonly issuer: string;
  declare readonly clientId: string;
  declare readonly listApi: Api;
  declare readonly chartApi: Api;
  declare readonly idleSeconds: number;

  async load(): Promise<this> {
    const response = await fetch('/config.json');
    if (!response.ok) throw new Error(`/config.json answered ${response.status}.`);
    return Object.assign(this, await response.json());
  }
}
