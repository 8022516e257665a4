// Each API's token: fetched at first need with the session's refresh token, and kept in the record for all tabs.
import { aborted, AuthError, missingFeature, toAuthError } from '../../core/base/auth-error.js';
import { jwtClaims } from '../../core/base/jwt.js';
import { createLimiter, type LimitRule } from '../../core/base/limiter.js';
import type { Core } from '../../core/core.js';
import { freshLifetime, hasExpired, type Lifetime } from '../../core/session/lifetime.js';
import { amendedRecord, type SessionRecord } from '../../core/session/record.js';
import { checkTokens, type Tokens } from '../../core/session/tokens.js';
import { RENEWAL, type RenewalOffer } from '../../features/renewal/key.js';
import { requestRenewal } from '../../features/renewal/late-reply.js';
import type { RenewalOptions } from '../../features/renewal/options.js';
import { renewalTime } from '../../features/renewal/renewal-scheduler.js';
import { backOffMs, retryAfterMs } from '../../features/renewal/retry-policy.js';
import { type Api, consentFor } from './addresses.js';
import { presentGrant, scopesIn } from '../grant.js';
import type { LoadProtocol } from '../load-protocol.js';

/** What a record holds for one API: its token, or the claims for which the last one was refused. */
export interface HeldToken extends Partial<Lifetime> {
  token?: string;
  /** The reply's `token_type`, in lower case. */
  tokenType?: unknown;
  demandedClaims?: string;
}

export const heldTokens = ({ extras }: SessionRecord): Record<string, HeldToken | undefined> =>
  (extras?.apiTokens ?? {}) as Record<string, HeldToken>;

export function withHeldToken(record: SessionRecord, { name }: Api, held: HeldToken | undefined): SessionRecord {
  return amendedRecord(record, { apiTokens: { ...heldTokens(record), [name]: held } });
}

export interface ApiTokens {
  /** Null without a session. With `refused`, a token other than that one is wanted. */
  get(api: Api, refused?: string): Promise<string | null>;
  /** Resolves once no fetch is under way; undefined if none is. */
  settled(): Promise<void> | undefined;
}

function unavailable({ address }: Api, cause: string | AuthError): AuthError {
  const { message = cause, status, headers, body, error, description } = cause as Partial<AuthError>;
  const details = { status, headers, body, error, description };
  return new AuthError('provider_error', `There is no token for ${address}. ${message}`, details);
}

/** Auth0 answers an audience that the client may not refresh for with the default token. */
function checkAudience(token: string, wanted: string | undefined): void {
  const audience = jwtClaims(token)?.aud;
  if (wanted && audience && ![audience].flat().includes(wanted))
    throw new AuthError('token_invalid', 'It came for another audience. List this one in the refresh token policies.');
}

/** The first failure may be a hiccup. */
const backingOff: LimitRule = (failures) =>
  failures.length > 1 ? Number(failures.at(-1)) + backOffMs(failures.length - 2) : 0;

export function createApiTokens(protocol: LoadProtocol, app: Core, provider: string): ApiTokens {
  const { options, session, events, alarms } = app as Core<RenewalOptions>;
  const flights = new Map<string, Promise<string>>();
  const failures = createLimiter(backingOff);
  const lastErrors = new Map<string, AuthError>();

  session.watch(({ kind }) => {
    if (kind === 'continued') return;
    flights.clear();
    failures.clear();
  }, app.lifetime);

  function heldToken(api: Api, refused: string | undefined, need: 'fresh' | 'valid'): string | undefined {
    const record = session.get();
    const held = (record && heldTokens(record)[api.name]) as (HeldToken & Lifetime) | undefined;
    if (!held || held.token === refused || hasExpired(held)) return undefined;
    const isDue = renewalTime(held, options.refreshMarginSeconds * 1000) <= Date.now();
    return need === 'fresh' && isDue ? undefined : held.token;
  }

  /** Runs under the lock. Once the provider has rotated the refresh token, that is stored whatever else is wrong. */
  async function spend(api: Api, signal: AbortSignal, onOverdue: (error: AuthError) => void): Promise<string> {
    const record = session.get();
    if (!record || signal.aborted) throw aborted();
    let held = heldTokens(record)[api.name];
    let rotated: string | undefined;
    const request = async (limited: AbortSignal): Promise<Tokens> => {
      const how = { claims: held?.demandedClaims, onRefreshToken: (token: string) => (rotated = token) };
      return (await protocol()).tokensFor(api.target, record as Tokens, limited, how);
    };
    let hasChanged = false;
    try {
      const tokens = await requestRenewal(options, { source: 'The provider', request }, signal, onOverdue);
      const { accessToken: token = '', extras } = tokens;
      checkTokens(tokens);
      checkAudience(token, api.target.audience);
      held = { token, tokenType: extras?.tokenType, ...freshLifetime(tokens) };
      hasChanged = true;
      return token;
    } finally {
      const present = session.get();
      if ((hasChanged || rotated) && present?.id === record.id)
        session.commit(
          { ...withHeldToken(present, api, held), refreshToken: rotated ?? present.refreshToken },
          'refresh',
        );
    }
  }

  function fetchToken(api: Api, refused: string | undefined, { lock, backOff }: RenewalOffer): Promise<string> {
    const signal = session.signal();
    return new Promise((resolve, reject) => {
      async function asHolder(): Promise<string> {
        const fromOtherTab = heldToken(api, refused, 'fresh');
        if (fromOtherTab) return fromOtherTab;
        // A Retry-After is about the token endpoint, so it holds for renewals and for these fetches alike.
        backOff.adoptStored();
        const waits = [...(await lock.pauses()), { firmMs: (backOff.pause()?.firmUntil ?? 0) - Date.now() }];
        if (waits.some(({ firmMs }) => firmMs > 0)) throw new AuthError('http', 'The provider has sent Retry-After.');
        return spend(api, signal, reject).catch(async (error: AuthError) => {
          const firmMs = retryAfterMs(error);
          if (firmMs && !signal.aborted) await lock.flagPause(backOff.start(error, { firmMs }));
          alarms.schedule();
          throw error;
        });
      }
      lock.run(signal, asHolder).then(resolve, reject);
    });
  }

  async function fetchOnce(api: Api, refused: string | undefined, renewal: RenewalOffer): Promise<string> {
    const signal = session.signal();
    try {
      const token = await fetchToken(api, refused, renewal);
      failures.clear(api.name);
      return token;
    } catch (thrown) {
      if (signal.aborted) throw thrown;
      const error = unavailable(api, toAuthError(thrown));
      failures.fail(api.name);
      lastErrors.set(api.name, error);
      throw error;
    } finally {
      if (!signal.aborted) flights.delete(api.name);
    }
  }

  /** oidc-provider spends the refresh token before it finds that a resource was never granted. */
  function wasAskedFor({ target }: Api): boolean {
    const granted = presentGrant(app) ?? {};
    const asked = scopesIn(granted.apis, granted.scope, granted.resource);
    const { scopes, resources } = consentFor([target], granted);
    return [...scopes, ...resources].every((each) => asked.includes(each));
  }

  async function newToken(api: Api, record: SessionRecord, refused: string | undefined): Promise<string> {
    const renewal = app.feature(RENEWAL);
    if (!renewal) throw missingFeature('The option apis', 'renewal()');
    if (record.provider !== provider || !wasAskedFor(api))
      throw unavailable(api, `The sign-in did not ask for it. Sign in again at ${provider}.`);
    if (!record.refreshToken) throw unavailable(api, 'The session has no refresh token. Ask for offline_access.');
    if (failures.holdsBack(api.name)) throw lastErrors.get(api.name);
    const flight = flights.get(api.name) ?? fetchOnce(api, refused, renewal);
    flights.set(api.name, flight);
    return flight;
  }

  return {
    settled: () => (flights.size ? Promise.allSettled(flights.values()).then(() => undefined) : undefined),
    async get(api, refused) {
      const record = session.get();
      if (!record) return null;
      const signal = session.signal();
      const own = record.provider === provider && (api.name ? heldToken(api, refused, 'fresh') : record.accessToken);
      if (own) return own;
      const token = await newToken(api, record, refused).catch(
        (error: unknown) => signal.aborted || (heldToken(api, refused, 'valid') ?? events.fail(error)),
      );
      return signal.aborted ? null : (token as string);
    },
  };
}
