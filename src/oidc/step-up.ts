import { aborted, AuthError } from '../core/base/auth-error.js';
import { parseJson, valueAt } from '../core/base/json.js';
import type { Core } from '../core/core.js';
import type { Grant, OutgoingRequest } from '../core/http/request.js';
import { amendedRecord } from '../core/session/record.js';
import { storedValue } from '../core/session/storage-keys.js';
import type { RenewalOffer } from '../features/renewal/index.js';
import { heldTokens, withHeldToken } from './api-tokens.js';
import type { Api } from './apis.js';
import { demandIn } from './challenge.js';
import type { Connection } from './connection.js';

/** The same demand within this time of its step-up shows that the step-up did not help. */
const FUTILE_MS = 30_000;

type Params = Record<string, string>;

export interface StepUp {
  /** Notes a sign-in that begins. */
  begun(params: Params): void;
  /** Publishes the demand in a 401's header. Tells whether there was one. */
  challenged(header: string, request: OutgoingRequest, grant: Grant, api: Api | undefined): Promise<boolean>;
  /** Renews the session, if its token has been refused for its claims. */
  renewIfRefused(): Promise<void> | undefined;
  /** Puts a new token on a request in place of such a one. */
  replaceRefused(request: OutgoingRequest, grant: Grant): Promise<void> | undefined;
}

const demandOf = ({ acr_values, max_age, claims }: Params): string => [acr_values, max_age, claims].join(' ').trim();

export function createStepUp(connection: Connection, app: Core, provider: string): StepUp {
  const { options, session, events, authorizer } = app;
  const lastStepUp = storedValue(options, 'step_up', 'sessionStorage');
  /** The session that this page has last begun a sign-in from. */
  let begunFrom: AbortSignal | undefined;

  session.watch(({ record }) => record || lastStepUp.set(), app.lifetime);

  /** An app that answers each event with a redirect would go round for ever. A popup that was closed is no such case. */
  function isFutile(params: Params): boolean {
    const begunAt = Number(valueAt(parseJson(lastStepUp.get()), demandOf(params)));
    return begunFrom !== session.signal() && Date.now() - begunAt < FUTILE_MS;
  }

  async function retire({ token, signal }: Grant, api: Api | undefined, demandedClaims: string): Promise<void> {
    async function mark(): Promise<void> {
      const record = session.get();
      if (!record || signal.aborted) return;
      if (token === record.accessToken) session.commit(amendedRecord(record, { demandedClaims }), 'refresh');
      else if (api && token === heldTokens(record)[api.name]?.token)
        session.commit(withHeldToken(record, api, { demandedClaims }), 'refresh');
    }
    await (app.feature<RenewalOffer>('renewal')?.lock.run(signal, mark) ?? mark()).catch(events.report);
  }

  const isRefused = (): boolean => Boolean(session.get()?.extras?.demandedClaims);
  const renewIfRefused: StepUp['renewIfRefused'] = () =>
    isRefused()
      ? app
          .call('updateToken')?.()
          .catch(() => undefined)
      : undefined;

  async function replace(request: OutgoingRequest, { signal }: Grant): Promise<void> {
    await renewIfRefused();
    if (signal.aborted) throw aborted();
    if (isRefused())
      events.fail(new AuthError('provider_error', 'The token was refused for its claims, and no new one has come.'));
    await authorizer.authorize(request);
  }

  return {
    renewIfRefused,
    replaceRefused: (request, grant) =>
      grant.record.extras?.demandedClaims && grant.token === grant.record.accessToken
        ? replace(request, grant)
        : undefined,
    begun(params) {
      begunFrom = session.signal();
      lastStepUp.set(session.get() && JSON.stringify({ [demandOf(params)]: Date.now() }));
    },
    async challenged(header, { url }, grant, api) {
      const params = await demandIn(header, connection.options.params?.claims);
      if (!params) return false;
      if (params.claims) await retire(grant, api, params.claims);
      if (isFutile(params))
        events.report(new AuthError('provider_error', 'The API still demands the step-up that has just been tried.'));
      else if (!grant.signal.aborted) events.publish('auth:step-up', { provider, url, params });
      return true;
    },
  };
}
