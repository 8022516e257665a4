export interface DemoAccount {
  displayName: string;
  email: string;
  password: string;
}

/** What depends on the server's port and environment, and so cannot be built in. */
export class SiteConfig {
  declare readonly reportsUrl: string;
  /** Where the server shows its mail, unless it really sends it. */
  declare readonly inboxUrl?: string;
  declare readonly demoAccounts: DemoAccount[];
  declare readonly providers: {
    local: { authorizationEndpoint: string; clientId: string };
    classic: { authorizationEndpoint: string };
    direct: { issuer: string; clientId: string };
    google?: { clientId: string };
    github?: { clientId: string };
    auth0?: { domain: string; clientId: string; audience: string };
  };

  async load(): Promise<this> {
    const response = await fetch('/config.json');
    if (!response.ok) throw new Error(`/config.json answered ${response.status}.`);
    return Object.assign(this, await response.json());
  }
}
