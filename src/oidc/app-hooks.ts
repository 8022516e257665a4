// How an OpenID provider takes part in the app's requests.
import { andThen } from '../core/base/waiting.js';
import type { Core } from '../core/core.js';
import type { Hooks } from '../core/hooks.js';
import type { Grant, IncomingReply, OutgoingRequest, Verdict } from '../core/http/request.js';
import { createApiTokens } from './api-tokens.js';
import { type Api, createApiFinder } from './apis.js';
import type { Connection } from './connection.js';
import { createDpop } from './dpop.js';
import { keepCopyOfGrant } from './grant.js';
import { checkRedirects, installSingleSignOn } from './single-sign-on.js';
import { createStepUp } from './step-up.js';

/** After an API has refused a new token too, its 401s fetch no other for this long. */
const FUTILE_MS = 30_000;

export function install(connection: Connection, app: Core, name: string): Hooks {
  const { session } = app;
  const { apis, singleSignOn } = connection.options;
  const apiAt = createApiFinder(apis);
  const apiTokens = createApiTokens(connection, app, name);
  const dpop = createDpop(connection, app, name);
  const stepUp = createStepUp(connection, app, name);
  const replayed = new WeakSet<OutgoingRequest>();
  const futileUntil = new Map<string, number>();

  connection.installed = { app, dpop, stepUp };
  keepCopyOfGrant(app);
  if (singleSignOn) installSingleSignOn(app);

  /** An API's 401 speaks against its own token alone. */
  async function replaceApiToken(api: Api, request: OutgoingRequest, { token, record }: Grant): Promise<Verdict> {
    const subject = record.id + api.name;
    if (replayed.has(request)) futileUntil.set(subject, Date.now() + FUTILE_MS);
    replayed.add(request);
    if (Date.now() < (futileUntil.get(subject) ?? 0)) return 'accept';
    return (await apiTokens.get(api, token).catch(() => null)) ? 'resend' : 'accept';
  }

  async function judge401(reply: IncomingReply, request: OutgoingRequest, grant: Grant): Promise<Verdict | undefined> {
    const api = apiAt(request.url);
    const header = reply.headers.get('www-authenticate');
    if (header && (await stepUp.challenged(header, request, grant, api))) return 'accept';
    return api?.name ? replaceApiToken(api, request, grant) : undefined;
  }

  return {
    start() {
      if (singleSignOn) checkRedirects(app);
      return dpop.start();
    },
    ready(need) {
      const fetches = need === 'settled' && apiTokens.settled();
      if (fetches) return fetches.then(() => app.readiness.wait(need));
      return need === 'fresh' ? stepUp.renewIfRefused() : undefined;
    },
    tokenFor(url) {
      const api = apis && apiAt(url);
      if (!api) return undefined;
      // Several providers may list one API, such as B2C's user flows.
      const issuer = session.get()?.provider;
      const ofIssuer = issuer === name ? undefined : app.feature<Hooks>(`provider ${issuer}`)?.tokenFor?.(url);
      return ofIssuer ?? (() => apiTokens.get(api));
    },
    request(request) {
      if (request.grant?.record.provider !== name) return undefined;
      return andThen(stepUp.replaceRefused(request, request.grant), () =>
        dpop.request(request, request.grant as Grant),
      );
    },
    reply(reply, request, grant, reason) {
      if (grant.record.provider !== name) return undefined;
      const refusesToken = reply.status === 401 && reason !== 'confirm_identity';
      return dpop.reply(reply, request, grant) ?? (refusesToken ? judge401(reply, request, grant) : undefined);
    },
  };
}
