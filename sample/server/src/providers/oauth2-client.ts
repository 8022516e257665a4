import { z } from 'zod';
import type { ClientCredentials } from '../settings.js';
import type { Identity } from '../store/users.js';
import { askProvider } from './ask-provider.js';

export interface OAuth2Provider extends ClientCredentials {
  name: string;
  tokenUrl: string;
  identityOf(accessToken: string): Promise<Identity>;
}

const bearer = (token: string): { headers: object } => ({ headers: { authorization: `Bearer ${token}` } });

export function userInfoAt(url: string): OAuth2Provider['identityOf'] {
  const UserInfo = z.object({ sub: z.string().min(1), name: z.string().nullish(), email: z.string().nullish() });
  return async (token) => {
    const { sub, name, email } = await askProvider(url, bearer(token), UserInfo);
    return { subject: sub, name: name || email || sub, label: email || name || sub };
  };
}

export function localProvider(issuer: string, credentials: ClientCredentials): OAuth2Provider {
  return { name: 'local', ...credentials, tokenUrl: `${issuer}/token`, identityOf: userInfoAt(`${issuer}/me`) };
}

export function google(credentials: ClientCredentials): OAuth2Provider {
  return {
    name: 'google',
    ...credentials,
    tokenUrl: 'https://oauth2.googleapis.com/token',
    identityOf: userInfoAt('https://openidconnect.googleapis.com/v1/userinfo'),
  };
}

export function github(credentials: ClientCredentials): OAuth2Provider {
  const Account = z.object({ id: z.number(), login: z.string(), name: z.string().nullish() });
  return {
    name: 'github',
    ...credentials,
    tokenUrl: 'https://github.com/login/oauth/access_token',
    async identityOf(token) {
      const { id, login, name } = await askProvider('https://api.github.com/user', bearer(token), Account);
      return { subject: String(id), name: name || login, label: `@${login}` };
    },
  };
}

export async function exchangeCode(
  provider: OAuth2Provider,
  answer: { code: string; redirectUri: string; codeVerifier: string },
): Promise<Identity> {
  const body = new URLSearchParams({
    grant_type: 'authorization_code',
    code: answer.code,
    code_verifier: answer.codeVerifier,
    redirect_uri: answer.redirectUri,
    client_id: provider.clientId,
    client_secret: provider.clientSecret,
  });
  const { access_token } = await askProvider(
    provider.tokenUrl,
    { method: 'POST', body },
    z.object({ access_token: z.string() }),
  );
  return provider.identityOf(access_token);
}
