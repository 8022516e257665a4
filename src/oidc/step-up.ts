import { aborted, AuthError } from '../core/base/auth-error.js';
import { createLimiter, futileAfter } from '../core/base/limiter.js';
import type { Core } from '../core/core.js';
import type { SentFor, OutgoingRequest } from '../core/http/request.js';
import { amendedRecord } from '../core/session/record.js';
import { storedValue } from '../core/session/storage-keys.js';
import { SIGN_IN_AGAIN } from '../features/again/key.js';
import { RENEWAL } from '../features/renewal/key.js';
import { heldTokens, withHeldToken } from './apis/tokens.js';
import type { Api } from './apis/addresses.js';
import { presentGrant, scopesIn } from './grant.js';
import type { LoadProtocol } from './load-protocol.js';
import type { OidcOptions } from './options.js';

type Params = Record<string, string>;

export interface StepUp {
  /** Notes a sign-in that begins. */
  begun(params: Params): void;
  /** Has the user asked to meet the demand in a 401's header, or else publishes it. Tells whether there was one. */
  challenged(header: string, request: OutgoingRequest, sentFor: SentFor, api: Api | undefined): Promise<boolean>;
  /** Renews the session, if its token has been refused for its claims. */
  renewIfRefused(): Promise<void> | undefined;
  /** Puts a new token on a request in place of such a one. */
  replaceRefused(request: OutgoingRequest, sentFor: SentFor): Promise<void> | undefined;
}

const demandOf = ({ acr_values, max_age, claims }: Params): string => [acr_values, max_age, claims].join(' ').trim();

export function createStepUp(
  { params: ownParams }: OidcOptions,
  protocol: LoadProtocol,
  app: Core,
  provider: string,
): StepUp {
  const { options, session, events, authorizer } = app;
  /** The same demand soon after its step-up shows that the step-up did not help. */
  const tried = createLimiter(futileAfter(1), storedValue(options, 'step_up', 'sessionStorage'));
  /** The session that this page has last begun a sign-in from. */
  let begunFrom: AbortSignal | undefined;

  session.watch(({ record }) => record || tried.clear(), app.lifetime);

  /** An app that answers each event with a redirect would go round for ever. A popup that was closed is no such case. */
  function isFutile(params: Params): boolean {
    return begunFrom !== session.signal() && tried.holdsBack(demandOf(params));
  }

  async function retire({ token, signal }: SentFor, api: Api | undefined, demandedClaims: string): Promise<void> {
    async function mark(): Promise<void> {
      const record = session.get();
      if (!record || signal.aborted) return;
      if (token === record.accessToken) session.commit(amendedRecord(record, { demandedClaims }), 'refresh');
      else if (api && token === heldTokens(record)[api.name]?.token)
        session.commit(withHeldToken(record, api, { demandedClaims }), 'refresh');
    }
    await (app.feature(RENEWAL)?.lock.run(signal, mark) ?? mark()).catch(events.report);
  }

  const isRefused = (): boolean => Boolean(session.get()?.extras?.demandedClaims);
  const renewIfRefused: StepUp['renewIfRefused'] = () =>
    isRefused()
      ? app
          .call('updateToken')?.()
          .catch(() => undefined)
      : undefined;

  async function replace(request: OutgoingRequest, { signal }: SentFor): Promise<void> {
    await renewIfRefused();
    if (signal.aborted) throw aborted();
    if (isRefused())
      events.fail(new AuthError('provider_error', 'The token was refused for its claims, and no new one has come.'));
    await authorizer.authorize(request);
  }

  return {
    renewIfRefused,
    replaceRefused: (request, sentFor) =>
      sentFor.record.extras?.demandedClaims && sentFor.token === sentFor.record.accessToken
        ? replace(request, sentFor)
        : undefined,
    begun(params) {
      begunFrom = session.signal();
      tried.clear();
      if (session.get()) tried.fail(demandOf(params));
    },
    async challenged(header, request, sentFor, api) {
      if (!header.includes('insufficient_')) return false;
      const loaded = await protocol().catch((error: unknown) => void events.report(error));
      // What may be a demand must not pass for a refusal of the session.
      if (!loaded) return true;
      const params = await loaded.demandIn(header, ownParams?.claims);
      if (!params) return false;
      // The new session must still be good for all that the present one is.
      if (params.scope) params.scope = scopesIn(presentGrant(app)?.scope, params.scope).join(' ');
      if (params.claims) await retire(sentFor, api, params.claims);
      if (isFutile(params))
        events.report(new AuthError('provider_error', 'The API still demands the step-up that has just been tried.'));
      else if (
        !sentFor.signal.aborted &&
        !app.feature(SIGN_IN_AGAIN)?.demand(request, { reason: 'step_up', provider, params })
      )
        events.publish('auth:step-up', { provider, url: request.url, params });
      return true;
    },
  };
}
