import { isWebAddress } from '../../core/base/address.js';
import type { AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { type Keeper, type KeeperHook, type Renewal, scopeOfTokens } from '../../core/session/keeper.js';
import type { SessionRecord } from '../../core/session/record.js';
import type { Tokens } from '../../core/session/tokens.js';
import { RENEWAL } from '../renewal/key.js';
import { isPermanent } from '../renewal/retry-policy.js';
import { askedOf, type LastSignIn } from './asked.js';
import type { LogoutVisit } from '../renewal/logout-visit.js';
import { type Provider, providerObject, type ProviderOptions } from './provider.js';

const tokensOf = (record: SessionRecord): Tokens => ({ ...record, accessToken: record.accessToken ?? '' });

/** The keeper of a session that a `Provider` object issued. What that does not do is left to the app's backend. */
export function createProviderKeeper(
  core: Core<ProviderOptions>,
  lastSignIn: LastSignIn,
  logoutVisit: LogoutVisit,
): KeeperHook['keeper'] {
  const { options, session, readiness } = core;
  /** Some userinfo endpoints refuse every token, as ADFS's does one for an API. Renewing for those is futile. */
  let userinfoRefusesNewTokens = false;

  function atProvider<Result>(
    name: string | undefined,
    signal: AbortSignal | undefined,
    call: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    return withTimeLimit(timeLimit(options, 'requestTimeoutSeconds', `The provider ${name}`), [signal], call);
  }

  function restoreByRenewing(): Renewal | undefined {
    const last = lastSignIn.get();
    const provider = providerObject(options, last?.name);
    const renew = provider?.restoreWith === 'renew' && provider.renew?.bind(provider);
    if (!last || !renew) return undefined;
    const { name, asked, remember } = last;
    return {
      source: `The provider ${name}`,
      restores: { provider: name, tabOnly: !remember },
      byCookie: true,
      async request(signal) {
        const tokens = await renew(null, signal, asked).catch((error: AuthError) => {
          if (isPermanent(error)) lastSignIn.forget();
          throw error;
        });
        return { ...tokens, extras: { ...tokens.extras, asked } };
      },
    };
  }

  function renewalOf(record: SessionRecord, provider: Provider, base: Keeper): Renewal | undefined {
    const renew = provider.renew?.bind(provider);
    if (!renew) return base.renewal;
    // Nothing would carry it out, and the session would outlive its token for good.
    if (!core.feature(RENEWAL)) return undefined;
    if (!record.refreshToken && provider.restoreWith !== 'renew') return undefined;
    return {
      source: `The provider ${record.provider}`,
      request: async (signal) => renew(tokensOf(record), signal, askedOf(record)),
    };
  }

  /** A 401 here is worth one renewal, but it does not end the session: the token is for the app's API. */
  async function getUser(
    name: string | undefined,
    ask: NonNullable<Provider['getUser']>,
    base: Keeper,
  ): Promise<unknown> {
    const signal = session.signal();
    const request = (): Promise<unknown> => {
      const record = session.get();
      return atProvider(name, signal, (limited) => (record ? ask(tokensOf(record), limited) : base.getUser()));
    };
    async function renewAndRequest(error: AuthError): Promise<unknown> {
      if (error.status !== 401 || userinfoRefusesNewTokens) throw error;
      await core
        .call('updateToken')?.()
        .catch(() => Promise.reject(error));
      return request().catch((again: AuthError) => {
        userinfoRefusesNewTokens = again.status === 401;
        throw again;
      });
    }
    await readiness.wait('valid');
    try {
      return await request().catch(renewAndRequest);
    } catch (error) {
      // The access token is another user's than the ID token.
      if ((error as AuthError).code === 'subject_mismatch') session.end('expired');
      throw error;
    }
  }

  async function signOut(
    record: SessionRecord,
    tell: NonNullable<Provider['signOut']>,
    { stay }: { stay: boolean },
  ): Promise<void> {
    const findPage = async (afterVisit?: Promise<void>): Promise<string | undefined> => {
      const page = await atProvider(record.provider, undefined, async (signal) =>
        tell(tokensOf(record), signal, afterVisit),
      );
      return page && isWebAddress(page) ? page : undefined;
    };
    await (stay ? findPage() : logoutVisit.run(findPage));
  }

  return (record, base) => {
    if (!record) return { ...base, renewal: restoreByRenewing() ?? base.renewal };
    if (!record.provider) return base;
    const provider = providerObject(options, record.provider);
    // Without its provider the session is not renewed: its refresh token is not for the app's backend to see.
    if (!provider) return { ...base, renewal: undefined };
    const ask = provider.getUser?.bind(provider);
    const tell = provider.signOut?.bind(provider);
    return {
      ...base,
      scope: provider.renew ? scopeOfTokens(options, record) : base.scope,
      renewal: renewalOf(record, provider, base),
      ...(ask && { getUser: () => getUser(record.provider, ask, base) }),
      mayLeave: Boolean(tell) || base.mayLeave,
      signOut(how) {
        lastSignIn.set(null, record);
        return tell ? signOut(record, tell, how) : base.signOut(how);
      },
    };
  };
}
