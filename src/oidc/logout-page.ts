import type { Tokens } from '../core/session/tokens.js';
import type { OidcOptions } from './options.js';
import { withParams } from './urls.js';

/** Many servers refuse a request line of 8 kB. */
const LONGEST_ADDRESS = 7500;

/** The provider's logout page for a session, if there is one to visit. */
export type LogoutPage = (
  server: { end_session_endpoint?: string },
  tokens: Tokens,
  options: OidcOptions,
) => string | undefined;

export const endSessionPage: LogoutPage = (
  { end_session_endpoint: endpoint },
  { idToken },
  { clientId, postLogoutRedirectUri },
) => {
  if (!endpoint || !postLogoutRedirectUri) return undefined;
  const pageWith = (hint?: string): string =>
    withParams(endpoint, { client_id: clientId, id_token_hint: hint, post_logout_redirect_uri: postLogoutRedirectUri });
  return pageWith(idToken).length > LONGEST_ADDRESS ? pageWith() : pageWith(idToken);
};
