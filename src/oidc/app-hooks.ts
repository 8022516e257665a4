// How an OpenID provider takes part in the app's requests.
import { createLimiter, futileAfter } from '../core/base/limiter.js';
import { andThen } from '../core/base/waiting.js';
import type { Core } from '../core/core.js';
import type { Hooks } from '../core/hooks.js';
import type { SentFor, IncomingReply, OutgoingRequest, Verdict } from '../core/http/request.js';
import { keyOfProvider } from '../features/providers/keys.js';
import { createApiTokens } from './apis/tokens.js';
import { type Api, createApiFinder } from './apis/addresses.js';
import { createDpop } from './dpop/sessions.js';
import { keepCopyOfGrant } from './grant.js';
import { type LoadProtocol, loadWhenIdle } from './load-protocol.js';
import type { OidcOptions } from './options.js';
import type { Installed } from './setting.js';
import { checkRedirects, installSingleSignOn } from './single-sign-on.js';
import { createStepUp } from './step-up.js';

export function install(
  options: OidcOptions,
  protocol: LoadProtocol,
  app: Core,
  name: string,
): { installed: Installed; hooks: Hooks } {
  const { session } = app;
  const { apis, singleSignOn } = options;
  const apiAt = createApiFinder(apis);
  const apiTokens = createApiTokens(protocol, app, name);
  const dpop = createDpop(protocol, app, name);
  const stepUp = createStepUp(options, protocol, app, name);
  const replayed = new WeakSet<OutgoingRequest>();
  /** After an API has refused a new token too, its 401s fetch no other for a while. */
  const refusals = createLimiter(futileAfter(1));

  const installed = { app, dpop, stepUp, takeSignOnTurn: singleSignOn ? installSingleSignOn(app) : undefined };
  keepCopyOfGrant(app);

  /** An API's 401 speaks against its own token alone. */
  async function replaceApiToken(api: Api, request: OutgoingRequest, { token, record }: SentFor): Promise<Verdict> {
    const subject = record.id + api.name;
    if (replayed.has(request)) refusals.fail(subject);
    replayed.add(request);
    if (refusals.holdsBack(subject)) return 'accept';
    return (await apiTokens.get(api, token).catch(() => null)) ? 'resend' : 'accept';
  }

  async function judge401(
    reply: IncomingReply,
    request: OutgoingRequest,
    sentFor: SentFor,
  ): Promise<Verdict | undefined> {
    const api = apiAt(request.url);
    const header = reply.headers.get('www-authenticate');
    if (header && (await stepUp.challenged(header, request, sentFor, api))) return 'accept';
    return api?.name ? replaceApiToken(api, request, sentFor) : undefined;
  }

  if (globalThis.document) loadWhenIdle(protocol, app.lifetime);

  const hooks: Hooks = {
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
      const ofIssuer = issuer === name ? undefined : app.feature(keyOfProvider(issuer))?.tokenFor?.(url);
      return ofIssuer ?? (() => apiTokens.get(api));
    },
    request(request) {
      if (request.sentFor?.record.provider !== name) return undefined;
      return andThen(stepUp.replaceRefused(request, request.sentFor), () =>
        dpop.request(request, request.sentFor as SentFor),
      );
    },
    reply(reply, request, sentFor, reason) {
      if (sentFor.record.provider !== name) return undefined;
      const refusesToken = reply.status === 401 && reason !== 'confirm_identity';
      return dpop.reply(reply, request, sentFor) ?? (refusesToken ? judge401(reply, request, sentFor) : undefined);
    },
  };
  return { installed, hooks };
}
