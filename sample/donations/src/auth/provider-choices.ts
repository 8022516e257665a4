import type { SiteConfig } from '../site-config';

export interface ProviderChoice {
  name: keyof SiteConfig['providers'];
  title: string;
  method: string;
  /** Only a sign-in that passes through our server can be linked to an account there. */
  linkable: boolean;
}

const CHOICES: ProviderChoice[] = [
  { name: 'local', title: 'Local ID', method: 'OAuth 2 popup', linkable: true },
  { name: 'classic', title: 'Classic ID', method: 'OAuth 1.0a popup', linkable: true },
  { name: 'google', title: 'Google', method: 'OAuth 2 popup', linkable: true },
  { name: 'github', title: 'GitHub', method: 'OAuth 2 popup', linkable: true },
  { name: 'direct', title: 'Local ID, direct', method: 'OpenID Connect redirect', linkable: false },
  { name: 'auth0', title: 'Auth0', method: 'OpenID Connect redirect', linkable: false },
];

export const providerChoices = (site: SiteConfig): ProviderChoice[] =>
  CHOICES.filter(({ name }) => site.providers[name]);
