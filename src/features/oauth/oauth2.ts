import { AuthError } from '../../core/base/auth-error.js';
import { jwtClaims } from '../../core/base/jwt.js';
import { base64Url, randomText } from '../../core/base/random.js';
import type { Core } from '../../core/core.js';
import { tokensIn } from '../../core/session/tokens.js';
import type { AnyProvider } from '../providers/attempt.js';
import type { Answer, Finished } from '../providers/provider.js';
import { authorizationUrl, listedParams, requireField } from './authorization-url.js';
import { postToBackend } from './exchange.js';
import type { OAuthOptions } from './options.js';
import type { ProviderConfig } from './provider-config.js';

const valueOf = (field: ProviderConfig['state']): string =>
  String((typeof field === 'function' ? field() : field) || '');

function scopeText(
  { scopePrefix, scopeDelimiter }: ProviderConfig,
  scope: ProviderConfig['scope'],
): string | undefined {
  if (!Array.isArray(scope)) return scope;
  // Configs for aurelia-auth, which encoded nothing, spell a space as it stands in an address.
  const delimiter = (scopeDelimiter || ' ').replace(/^(\+|%20)$/, ' ');
  return [...new Set([scopePrefix, ...scope])].filter(Boolean).join(delimiter);
}

async function pkceChallenge(verifier: string): Promise<Record<string, string>> {
  if (!crypto.subtle) throw new AuthError('insecure_context', 'PKCE needs a page on HTTPS or localhost.');
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier));
  return { code_challenge: base64Url(new Uint8Array(digest)), code_challenge_method: 'S256' };
}

/** OAuth 2, with a code that the backend exchanges or with the tokens in the answer. */
export function oauth2(config: ProviderConfig, core: Core<OAuthOptions>): AnyProvider {
  const { options } = core;
  const responseType = config.responseType || 'code';
  const standardParams = config.defaultUrlParams ?? ['response_type', 'client_id', 'redirect_uri'];
  requireField(config, 'authorizationEndpoint');
  if (standardParams.includes('client_id')) requireField(config, 'clientId');

  function tokensFrom(answer: Answer, nonce: string | undefined): Finished {
    if (nonce && answer.id_token && jwtClaims(answer.id_token)?.nonce !== nonce) {
      throw new AuthError('nonce_mismatch', 'The ID token lacks the nonce of this sign-in.');
    }
    const body = { [options.tokenName]: answer.access_token, ...answer };
    return {
      tokens: tokensIn({ source: `the provider ${config.name}`, body, response: new Response() }, options),
      body: answer,
    };
  }

  return {
    async begin({ state: randomState, redirectUri, scope = config.scope, params }) {
      const state = valueOf(config.state) || randomState;
      const listed = listedParams({
        ...config,
        defaultUrlParams: standardParams,
        responseType,
        redirectUri,
        state,
        nonce: undefined,
      });
      const wantsNonce = config.nonce || 'nonce' in listed || responseType.includes('id_token');
      const nonce = wantsNonce ? valueOf(config.nonce) || randomText() : params.nonce;
      const codeVerifier = config.pkce ? randomText() : undefined;
      const challenge = codeVerifier && (await pkceChallenge(codeVerifier));
      const url = authorizationUrl(config, {
        ...listed,
        scope: scopeText(config, scope),
        ...params,
        ...challenge,
        nonce,
        state,
      });
      return { url, state, memo: { nonce, codeVerifier } };
    },
    async finish({ answer, memo: { nonce, codeVerifier }, redirectUri, userData, signal, links }) {
      const { code, state } = answer;
      if (/token/i.test(responseType) && (answer.access_token || !code)) return tokensFrom(answer, nonce);
      if (!code) throw new AuthError('provider_error', "The provider's answer has no code. Check responseType.");
      const passedOn = Object.fromEntries((config.responseParams ?? []).map((name) => [name, answer[name]]));
      const pkce = codeVerifier && { codeVerifier };
      const body = { ...userData, ...passedOn, code, clientId: config.clientId, redirectUri, state, ...pkce };
      return { reply: await postToBackend(core, config.url, body, { signal, links }) };
    },
  };
}
