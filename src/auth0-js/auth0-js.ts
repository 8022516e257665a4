import { type Auth0DecodedHash, type Auth0Error, type Auth0UserProfile, type AuthOptions, WebAuth } from 'auth0-js';
import { AuthError } from '../core/base/auth-error.js';
import { randomText } from '../core/base/random.js';
import { jwtClaims } from '../core/base/jwt.js';
import type { Flow } from '../core/hooks.js';
import type { Tokens } from '../core/session/tokens.js';
import { lastingParams } from '../features/providers/asked.js';
import { checkOrganization, checkSubject } from '../features/providers/id-token.js';
import type { PopupOptions, Provider } from '../features/providers/provider.js';
import { timeAtOwnServer } from '../core/session/server-time.js';
import { isAboutTime, toFailure } from './failures.js';

/** The options of auth0-js's `WebAuth`, and the plugin's own. */
export interface Auth0JsOptions {
  domain: string;
  clientID: string;
  /** One of the application's Allowed Callback URLs, on the app's own origin. */
  redirectUri: string;
  /** It must ask for both tokens. Default: `token id_token`. */
  responseType?: string;
  /** Default: `openid profile email`. */
  scope?: string;
  audience?: string;
  /** An organization's id or name. The ID token must be for it. */
  organization?: string;
  /** Default: `redirect`. */
  flow?: Flow;
  popupOptions?: PopupOptions;
  /** More parameters for Auth0's sign-in page. */
  params?: Record<string, string>;
  /** With this, `logout` visits Auth0's logout page, which sends the user back here. */
  postLogoutRedirectUri?: string;
  /** Logs out of the connection's own provider too. */
  federated?: boolean;
  /** Anything else goes to `WebAuth` as it is. */
  [webAuthOption: string]: unknown;
}

type Callback<Result> = (failure: Auth0Error | null, result: Result | null) => void;

function promised<Result>(call: (callback: Callback<Result>) => void): Promise<Result | null> {
  return new Promise((resolve, reject) =>
    call((failure, result) => (failure ? reject(toFailure(failure)) : resolve(result))),
  );
}

function createWebAuth(options: AuthOptions & { __clock(): Date }): WebAuth {
  if (!options.redirectUri) throw new AuthError('config', 'auth0Js needs redirectUri.');
  if (String(options.responseType).split(' ').sort().join(' ') !== 'id_token token') {
    throw new AuthError(
      'config',
      "responseType must be 'token id_token'. For the code flow, use auth0() from aurelia-signin/oidc.",
    );
  }
  try {
    return new WebAuth(options);
  } catch (error) {
    throw new AuthError('config', `auth0-js refused its options: ${(error as Error).message}.`);
  }
}

/** Signs in at Auth0 through auth0-js and its implicit flow. It goes in `providers` under any name. */
export function auth0Js(options: Auth0JsOptions): Provider {
  const {
    flow = 'redirect',
    popupOptions,
    params: fixedParams,
    postLogoutRedirectUri: returnTo,
    federated,
    ...given
  } = { ...options };
  const { responseType = 'token id_token', scope: fixedScope = 'openid profile email', organization } = given;
  let clockErrorMs = 0;
  const settings = { ...given, responseType, scope: fixedScope, __clock: () => new Date(Date.now() + clockErrorMs) };
  const webAuth = createWebAuth(settings);
  // auth0-js would hold a renewed token to maxAge too, which is about the sign-in.
  const { maxAge, ...lasting } = settings as typeof settings & { maxAge?: number };
  const renewingWebAuth = maxAge === undefined ? webAuth : createWebAuth(lasting);

  /** Gets tokens from auth0-js. If it finds fault with their times, it gets one more try by a server's clock. */
  async function tokensFrom(call: (callback: Callback<Auth0DecodedHash>) => void): Promise<Tokens> {
    const result = await promised(call).catch(async (error: AuthError) => {
      const time = isAboutTime(error) && (await timeAtOwnServer());
      if (!time) throw error;
      clockErrorMs = time - Date.now();
      return promised(call);
    });
    if (!result?.accessToken || !result.idToken)
      throw new AuthError('token_missing', "Auth0's answer lacks the access token or the ID token.");
    return { accessToken: result.accessToken, idToken: result.idToken, expiresIn: result.expiresIn ?? undefined };
  }

  return {
    flow,
    popupOptions,
    redirectUri: given.redirectUri,
    restoreWith: 'renew',

    // WebAuth.authorize would leave the page by itself, and the plugin may want a popup.
    async begin({ state, redirectUri, scope = fixedScope, params: callParams }) {
      const params = {
        organization,
        invitation: given.invitation,
        max_age: maxAge,
        ...fixedParams,
        ...callParams,
      };
      const nonce = randomText();
      const request = { ...params, responseType, redirectUri, scope: [scope].flat().join(' '), state, nonce };
      return { url: webAuth.client.buildAuthorizeUrl(request), memo: { nonce, organization: params.organization } };
    },

    async finish({ answer, memo }) {
      const hash = String(new URLSearchParams(answer));
      const tokens = await tokensFrom((callback) =>
        webAuth.parseHash({ hash, state: answer.state, nonce: memo.nonce }, callback),
      );
      checkOrganization(tokens.idToken, memo.organization);
      return { tokens, body: answer };
    },

    async renew(present, _signal, asked) {
      const params: Record<string, string> = { ...lastingParams(fixedParams), scope: fixedScope, ...asked };
      const wanted = (jwtClaims(present?.idToken)?.org_id as string | undefined) ?? params.organization ?? organization;
      const tokens = await tokensFrom((callback) => {
        const request = { ...params, responseType, state: randomText(), nonce: randomText(), organization: wanted };
        renewingWebAuth.checkSession(request, callback);
      });
      checkOrganization(tokens.idToken, wanted);
      if (present) checkSubject('The new ID token', jwtClaims(tokens.idToken)?.sub, present.idToken);
      return tokens;
    },

    async getUser({ accessToken, idToken }) {
      const profile = await promised<Auth0UserProfile>((callback) => webAuth.client.userInfo(accessToken, callback));
      if (!profile?.sub) throw new AuthError('http', "Auth0's userinfo reply names no user.");
      checkSubject("Auth0's userinfo reply", profile.sub, idToken);
      return profile;
    },

    signOut: async () => returnTo && webAuth.client.buildLogoutUrl({ returnTo, federated }),
  };
}
