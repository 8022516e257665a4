import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Backend } from '../http/backend.js';
import { isObject } from '../json.js';
import { providerObject } from '../sign-in/provider.js';
import { withTimeLimit } from '../waiting.js';
import { hasExpired } from './lifetime.js';
import { freshRecord, type SessionRecord } from './record.js';
import { isRefusal } from './refusal.js';
import { renewalMethod } from './renewal-method.js';
import { readItem, sessionKey, webStorage, writeItem } from './storage.js';
import { type Tokens, tokensIn } from './tokens.js';

/** The calls that keep a session going at its issuer, bring it back after a reload, and end it there. */
export interface TokenSource {
  renew(record: SessionRecord, signal: AbortSignal): Promise<Tokens>;
  canRestore(): boolean;
  restore(signal: AbortSignal): Promise<SessionRecord>;
  /** Asks the backend who is signed in to a cookie session. */
  profile(signal?: AbortSignal): Promise<Tokens>;
  /** Resolves with the provider's logout page, if it has one. */
  revoke(record: SessionRecord | null): Promise<string | undefined>;
  /** The provider at which a session in memory may be restored. */
  lastProvider(): string | null;
  /** Notes what the next page load needs to know of a new session, or of there being none. */
  remember(record: SessionRecord | null): void;
}

export function createTokenSource({ options }: Context, backend: Backend): TokenSource {
  let loggingOut: Promise<undefined> | undefined;
  const note = (purpose: string): string | null => readItem(webStorage('localStorage'), sessionKey(options, purpose));
  const setNote = (purpose: string, value?: string): boolean =>
    writeItem(webStorage('localStorage'), sessionKey(options, purpose), value);
  const lastProvider = (): string | null => (options.storage === 'memory' ? note('provider') : null);
  const restoresByCookie = (): boolean =>
    options.session === 'cookie' ||
    (options.storage === 'memory' && options.refreshWith === 'cookie' && Boolean(options.refreshTokenUrl));

  function atProvider<Result>(
    name: string | undefined,
    signal: AbortSignal | undefined,
    call: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    return withTimeLimit(options, 'requestTimeoutSeconds', `The provider ${name}`, [signal], call);
  }

  /** What names the session to the refresh and logout endpoints. */
  function proofOf(record: SessionRecord | null): object | string | undefined {
    const { refreshWith, refreshBody } = options;
    const token =
      refreshWith === 'accessToken' ? record?.accessToken : refreshWith === 'cookie' ? '' : record?.refreshToken;
    if (token === undefined) return undefined;
    if (refreshBody) return refreshBody(token);
    if (!token) return undefined;
    return refreshWith === 'accessToken' ? { token } : { grant_type: 'refresh_token', refresh_token: token };
  }

  async function refresh(record: SessionRecord | null, signal: AbortSignal): Promise<Tokens> {
    const token = options.refreshWith === 'accessToken' ? record?.accessToken : undefined;
    const reply = await backend.call(options.refreshTokenUrl ?? '', {
      method: 'POST',
      body: proofOf(record),
      format: options.requestFormat,
      token,
      signal,
    });
    return tokensIn(reply, options);
  }

  async function profile(signal?: AbortSignal): Promise<Tokens> {
    const { source, body } = await backend.call(options.profileUrl, { signal });
    if (isObject(body)) return { accessToken: '', claims: body };
    throw new AuthError(
      'session_expired',
      `${source} names no user. In a cookie session, profileUrl must answer with a JSON object.`,
    );
  }

  async function logOutAtBackend(record: SessionRecord | null): Promise<undefined> {
    const { logoutUrl, logoutMethod: method, requestFormat: format } = options;
    // Until the server has dropped its cookie, a reload would sign the user in again.
    if (restoresByCookie() && (logoutUrl || options.session !== 'cookie')) setNote('logout', 'pending');
    if (!logoutUrl) return;
    const body = /get/i.test(method) ? undefined : proofOf(record);
    // Some servers refuse any request with an expired token, and would then leave the refresh token alive.
    const token = record && !hasExpired(record) ? record.accessToken : undefined;
    try {
      await backend.call(logoutUrl, { method, body, format, token, keepalive: true });
    } catch (error) {
      // A 401 says that the server had ended the session already.
      if ((error as AuthError).status !== 401) {
        // The reply may only have been unreadable, and a note left over would end the next login on the server's own page.
        if (options.session === 'cookie' && (await profile().then(() => false, isRefusal))) setNote('logout');
        throw error;
      }
    }
    setNote('logout');
  }

  /** An app's interceptor may answer the logout's own 401 with another logout, which joins the first. */
  function logOut(record: SessionRecord | null): Promise<undefined> {
    if (record || !loggingOut) loggingOut = logOutAtBackend(record).finally(() => (loggingOut = undefined));
    return loggingOut;
  }

  function renewAtProvider(
    name: string,
    record: SessionRecord | null,
    signal: AbortSignal,
  ): Promise<Tokens> | undefined {
    const provider = providerObject(options, name);
    const renew = provider?.renew?.bind(provider);
    return renew && atProvider(name, signal, (limited) => renew(record, limited));
  }

  function restoringProvider(): string | undefined {
    const name = lastProvider() ?? undefined;
    return providerObject(options, name)?.restoreWith === 'renew' ? name : undefined;
  }

  return {
    profile,
    lastProvider,
    canRestore: () => restoresByCookie() || Boolean(restoringProvider()),
    remember(record) {
      const restorable = options.storage === 'memory' && providerObject(options, record?.provider)?.restoreWith;
      setNote('provider', restorable ? record?.provider : undefined);
      if (record) setNote('logout');
    },
    renew(record, signal) {
      return (
        (renewalMethod(record, options) === 'provider' && renewAtProvider(record.provider ?? '', record, signal)) ||
        refresh(record, signal)
      );
    },
    async restore(signal) {
      const provider = restoringProvider();
      const fromProvider =
        provider &&
        renewAtProvider(provider, null, signal)?.catch((error: AuthError) => {
          if (isRefusal(error)) setNote('provider');
          throw error;
        });
      if (fromProvider) return { ...freshRecord(await fromProvider), provider };
      if (note('logout')) {
        await logOut(null);
        throw new AuthError('session_expired', 'The user has logged out.');
      }
      return freshRecord(await (options.session === 'cookie' ? profile(signal) : refresh(null, signal)));
    },
    async revoke(record) {
      setNote('root');
      const provider = providerObject(options, record?.provider);
      const signOut = provider?.signOut?.bind(provider);
      if (record && signOut) return atProvider(record.provider, undefined, (limited) => signOut(record, limited));
      return record || restoresByCookie() || options.refreshWith === 'cookie' ? logOut(record) : undefined;
    },
  };
}
