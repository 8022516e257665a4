import type { ClientMetadata } from 'oidc-provider';
import type { Origins } from '../settings.js';

export const CLIENT_IDS = {
  donationsServer: 'donations-server',
  donationsBrowser: 'donations-browser',
  watchlist: 'watchlist',
};

/** A browser keeps no secret, so it proves itself by PKCE alone. */
function publicClient(id: string, name: string, origin: string): ClientMetadata {
  const addresses = [origin, `${origin}/`];
  return {
    client_id: id,
    client_name: name,
    token_endpoint_auth_method: 'none',
    grant_types: ['authorization_code', 'refresh_token'],
    redirect_uris: addresses,
    post_logout_redirect_uris: addresses,
  };
}

/** Registered at each start and never stored, since their addresses follow the port. */
export function identityClients(origins: Origins, serverSecret: string): ClientMetadata[] {
  return [
    {
      client_id: CLIENT_IDS.donationsServer,
      client_name: 'Bird of the Year',
      client_secret: serverSecret,
      token_endpoint_auth_method: 'client_secret_post',
      redirect_uris: [`${origins.donations}/callback.html`],
    },
    publicClient(CLIENT_IDS.donationsBrowser, 'Bird of the Year', origins.donations),
    publicClient(CLIENT_IDS.watchlist, 'Watchlist', origins.watchlist),
  ];
}
