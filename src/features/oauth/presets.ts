import { randomText } from '../../core/base/random.js';
import type { ProviderConfig } from './provider-config.js';

const untouched = new WeakSet<object>();

function preset(endpoint: string, scope: string[], more?: ProviderConfig): ProviderConfig {
  return { authorizationEndpoint: `https://${endpoint}`, scope, ...more };
}

/** A provider's fields before its preset and the app's own are laid over them. */
export function providerDefaults(name: string): ProviderConfig {
  return { name, type: '2.0', url: `/auth/${name}`, responseType: 'code', scopeDelimiter: ' ' };
}

export function presets(): Record<string, ProviderConfig> {
  const compact = { display: 'popup', optionalUrlParams: ['display'] };
  const known: Record<string, ProviderConfig> = {
    // Asking Apple for `name` or `email` makes it answer by POST, which a page cannot read.
    apple: preset('appleid.apple.com/auth/authorize', []),
    bitbucket: preset('bitbucket.org/site/oauth2/authorize', ['account']),
    discord: preset('discord.com/oauth2/authorize', ['identify', 'email']),
    facebook: preset('www.facebook.com/v24.0/dialog/oauth', ['email', 'public_profile'], {
      ...compact,
      scopeDelimiter: ',',
      redirectUri: `${globalThis.location?.origin}/`,
    }),
    foursquare: preset('foursquare.com/oauth2/authenticate', []),
    github: preset('github.com/login/oauth/authorize', ['read:user', 'user:email']),
    gitlab: preset('gitlab.com/oauth/authorize', ['read_user']),
    google: preset('accounts.google.com/o/oauth2/v2/auth', ['profile', 'email'], { ...compact, scopePrefix: 'openid' }),
    identSrv: { ...compact, clientId: 'jsClient', scope: ['profile', 'openid'], requiredUrlParams: ['nonce'] },
    instagram: preset('www.instagram.com/oauth/authorize', ['instagram_business_basic'], { scopeDelimiter: ',' }),
    linkedin: preset('www.linkedin.com/oauth/v2/authorization', ['openid', 'profile', 'email']),
    live: preset('login.live.com/oauth20_authorize.srf', ['wl.basic', 'wl.emails'], {
      ...compact,
      scopeDelimiter: ',',
    }),
    microsoft: preset('login.microsoftonline.com/common/oauth2/v2.0/authorize', ['openid', 'profile', 'email']),
    twitch: preset('id.twitch.tv/oauth2/authorize', ['user:read:email']),
    twitter: preset('api.x.com/oauth/authenticate', [], { type: '1.0' }),
    x: preset('x.com/i/oauth2/authorize', ['users.read', 'tweet.read'], { pkce: true }),
    // Yahoo wants a nonce with `openid`, in the code flow too.
    yahoo: preset('api.login.yahoo.com/oauth2/request_auth', ['openid', 'profile', 'email'], { nonce: randomText }),
  };
  for (const name in known) {
    known[name] = { ...providerDefaults(name), ...known[name] };
    untouched.add(known[name]);
  }
  return known;
}

/** Whether an entry of `providers` is a preset that the app has laid nothing over. */
export function isPreset(entry: object): boolean {
  return untouched.has(entry);
}
