import {
  authorizationCodeGrantRequest,
  calculatePKCECodeChallenge,
  type Client,
  clockSkew,
  None,
  processAuthorizationCodeResponse,
  processRefreshTokenResponse,
  processUserInfoResponse,
  refreshTokenGrantRequest,
  skipStateCheck,
  skipSubjectCheck,
  type TokenEndpointResponse,
  userInfoRequest,
  validateAuthResponse,
} from 'oauth4webapi';
import { AuthError } from '../core/base/auth-error.js';
import { parseJson, valueAt } from '../core/base/json.js';
import { randomText } from '../core/base/random.js';
import { type Claims, jwtClaims } from '../core/base/jwt.js';
import type { Tokens } from '../core/session/tokens.js';
import { checkSubject } from '../features/providers/id-token.js';
import type { Provider } from '../features/providers/provider.js';
import { clockError } from './clock.js';
import { createDiscovery } from './discovery.js';
import { forSession, forTenant, tenantIn } from './issuer.js';
import { endSessionPage, type LogoutPage, signOut } from './logout.js';
import { checkOptions, type OidcOptions } from './options.js';
import { checked } from './refusals.js';
import { transport, withParams } from './transport.js';

function scopeText(scope: string | string[] = 'profile email'): string {
  return [...new Set(['openid', scope].flat().join(' ').trim().split(/\s+/))].join(' ');
}

function tokensOf(reply: TokenEndpointResponse): Tokens {
  return {
    accessToken: reply.access_token,
    idToken: reply.id_token,
    refreshToken: reply.refresh_token,
    expiresIn: reply.expires_in,
  };
}

/** The claims of a reply's ID token before any check, since the checks depend on its tenant and its times. */
async function uncheckedClaims(response: Response): Promise<Claims> {
  return jwtClaims(String(valueAt(parseJson(await response.clone().text()), 'id_token'))) ?? {};
}

/** `oidc`, for a preset that has its own way to log out. */
export function openIdProvider(options: OidcOptions, logoutPage: LogoutPage): Provider {
  checkOptions(options);
  const { flow = 'redirect', popupOptions } = options;
  const discover = createDiscovery(options.issuer);
  const client: Client = { client_id: options.clientId };
  const onTime = async (claims: Claims, response: Response): Promise<Client> => ({
    ...client,
    [clockSkew]: await clockError(claims, response),
  });

  return {
    flow,
    popupOptions,
    redirectUri: options.redirectUri,
    restoreWith: 'redirect',

    async begin({ state, redirectUri, scope = options.scope, params: callParams, signal }) {
      if (!crypto.subtle)
        throw new AuthError(
          'insecure_context',
          'OpenID Connect needs a secure context. Serve the app over HTTPS, or from localhost.',
        );
      const server = await discover(signal);
      const params = { ...options.params, ...callParams };
      const [nonce, verifier] = [randomText(), randomText()];
      const url = withParams(server.authorization_endpoint, {
        ...params,
        response_type: 'code',
        client_id: options.clientId,
        redirect_uri: redirectUri,
        scope: scopeText(scope ?? params.scope),
        state,
        nonce,
        code_challenge: await calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
      });
      return { url, memo: { nonce, verifier, maxAge: params.max_age } };
    },

    async finish({ answer, memo: { nonce, verifier = '', maxAge }, redirectUri, signal }) {
      if (!answer.code) throw new AuthError('provider_error', "The provider's answer has no code.");
      const server = forTenant(await discover(signal), tenantIn(answer.iss));
      const response = await checked("The provider's answer", () => {
        // The core has checked the state.
        const callback = validateAuthResponse(server, client, new URLSearchParams(answer), skipStateCheck);
        return authorizationCodeGrantRequest(
          server,
          client,
          None(),
          callback,
          redirectUri,
          verifier,
          transport(signal),
        );
      });
      const claims = await uncheckedClaims(response);
      const expected = {
        expectedNonce: nonce,
        requireIdToken: true,
        maxAge: maxAge === undefined ? undefined : Number(maxAge),
      };
      const body = await checked("The provider's token reply", async () =>
        processAuthorizationCodeResponse(
          forTenant(server, claims.tid),
          await onTime(claims, response),
          response,
          expected,
        ),
      );
      return { tokens: tokensOf(body), body };
    },

    async renew(tokens, signal) {
      const server = forSession(await discover(signal), tokens);
      const body = await checked("The provider's token reply", async () => {
        const response = await refreshTokenGrantRequest(
          server,
          client,
          None(),
          tokens?.refreshToken ?? '',
          transport(signal),
        );
        return processRefreshTokenResponse(server, await onTime(await uncheckedClaims(response), response), response);
      });
      if (body.id_token) checkSubject('The new ID token', jwtClaims(body.id_token)?.sub, tokens?.idToken);
      return tokensOf(body);
    },

    async getUser(tokens, signal) {
      const { accessToken, idToken } = tokens;
      const server = forSession(await discover(signal), tokens);
      if (!server.userinfo_endpoint) return jwtClaims(idToken);
      const info = await checked("The provider's userinfo reply", async () =>
        processUserInfoResponse(
          server,
          client,
          skipSubjectCheck,
          await userInfoRequest(server, client, accessToken, transport(signal)),
        ),
      );
      checkSubject("The provider's userinfo reply", info.sub, idToken);
      return info;
    },

    signOut: (tokens, signal) => signOut(options, discover, logoutPage, tokens, signal),
  };
}

/** Signs in straight at an OpenID Connect provider, by the code flow with PKCE. It goes in `providers` under any name. */
export function oidc(options: OidcOptions): Provider {
  return openIdProvider(options, endSessionPage);
}
