import { originOf } from '../base/address.js';
import { aborted } from '../base/auth-error.js';
import { firstAnswer, type HookLists } from '../base/hooks.js';
import { after, andThen, type Awaitable, isPromise } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { KeeperOf } from '../session/keeper.js';
import type { Readiness } from '../session/readiness.js';
import type { Session } from '../session/session.js';
import type { Startup } from '../session/startup.js';
import { authHeaderValue } from './auth-header.js';
import { createOriginRule } from './origins.js';
import type { HttpHooks, OutgoingRequest } from './request.js';

/** How many of a session's latest header values are known again. */
const REMEMBERED_HEADERS = 16;

/** The rules for putting the session on a request, whichever client sends it. */
export interface Authorizer {
  /** Whether a request to this address may carry the session. */
  covers(url: string, clientBaseUrl?: string | null): boolean;
  /** Whether a request that is covered is for the app's own servers. Another party's API gets its token and nothing else. */
  isForOwnServer(request: Pick<OutgoingRequest, 'sender' | 'url' | 'clientBaseUrl'>): boolean;
  /** The function that gets the token of an address that has its own. */
  tokenFor(url: string): (() => Promise<string | null>) | undefined;
  /** Whose token an auth header holds: the session's, that of one address, or neither, which makes it the caller's own. */
  ownerOf(header: string | null | undefined): 'session' | 'address' | undefined;
  /** The wait for the request's user to sign in again, if a feature keeps it back. */
  hold(request: OutgoingRequest, madeFor?: AbortSignal): Promise<AbortSignal> | undefined;
  /** Gives the request its session and token, after any renewal that it needs. A caller's own header stays. */
  authorize(request: OutgoingRequest): Awaitable<void>;
  /** Lets the features add to the request. */
  prepare(request: OutgoingRequest): Awaitable<void>;
}

interface Parts {
  session: Session;
  keeperOf: KeeperOf;
  readiness: Readiness;
  startup: Startup;
  hooks: HookLists<HttpHooks>;
}

export function createAuthorizer(context: Context, parts: Parts): Authorizer {
  const { session, keeperOf, readiness, startup, hooks } = parts;
  const { options, warn } = context;
  const trusts = createOriginRule(context);
  let remembered: { header: string; owner: 'session' | 'address' }[] = [];

  let latest: { token: string; authToken: string | null; header: string } | undefined;
  session.watch(({ kind }) => {
    latest = undefined;
    if (kind !== 'continued') remembered = [];
  });

  const tokenFor: Authorizer['tokenFor'] = (url) => firstAnswer(hooks.tokenFor, (claim) => claim(url));
  const hold: Authorizer['hold'] = (request, madeFor) =>
    firstAnswer(hooks.holder, (holder) => holder.hold(request, madeFor))?.then(
      (signal) => (request.releasedFor = signal),
    );

  /** The same string for as long as the token lasts, which makes it quick to compare and to hand to the browser. */
  function headerOf(token: string): string {
    const { authToken } = options;
    if (latest?.token !== token || latest.authToken !== authToken)
      latest = { token, authToken, header: authHeaderValue(options, token) };
    return latest.header;
  }

  function remember(header: string, { sentFor }: OutgoingRequest): void {
    if (!sentFor?.token || remembered.some((each) => each.header === header)) return;
    const owner = sentFor.token === sentFor.record.accessToken ? 'session' : 'address';
    remembered = [{ header, owner }, ...remembered.slice(0, REMEMBERED_HEADERS - 1)];
  }

  function ownerOf(header: string | null | undefined): 'session' | 'address' | undefined {
    if (!header) return undefined;
    const token = session.get()?.accessToken;
    if (token && header === headerOf(token)) return 'session';
    const known = remembered.find((each) => each.header === header);
    if (known) return known.owner;
    // An interceptor of the app that appends the token by itself makes two values of one.
    const values = header.split(', ');
    return values.length > 1 && values.every(ownerOf) ? ownerOf(values[0]) : undefined;
  }

  function attach(request: OutgoingRequest, ownToken?: string): void {
    const record = session.get();
    if (!record) return;
    const token = ownToken ?? record.accessToken;
    request.sentFor = { record, token, signal: session.signal() };
    if (!token) return;
    const header = headerOf(token);
    request.headers.set(options.authHeader, header);
    remember(header, request);
  }

  async function attachLater(request: OutgoingRequest, waiting: Promise<void> | undefined): Promise<void> {
    const madeFor = session.get() && session.signal();
    await waiting;
    const ownToken = await tokenFor(request.url)?.();
    // A request made for one user must not go out as the next.
    if (!madeFor?.aborted) return ownToken === null ? undefined : attach(request, ownToken);
    const held = authorizeAfterHold(request, madeFor);
    // Leaving the token off is not enough where the browser adds a cookie.
    if (!held && session.get() && !session.get()?.accessToken) throw aborted();
    return held;
  }

  function authorizeAfterHold(request: OutgoingRequest, madeFor?: AbortSignal): Promise<void> | undefined {
    return hold(request, madeFor)?.then((signal) => {
      if (signal.aborted) throw aborted();
      return authorize(request);
    });
  }

  function authorize(request: OutgoingRequest): Awaitable<void> {
    // A header that is left from an ended session is not the caller's own.
    const present = !request.sentFor?.signal.aborted && request.headers.get(options.authHeader);
    if (present && !ownerOf(present)) return undefined;
    // What the start has left unfinished makes calls of the plugin's own.
    const starting = request.sender === 'app' ? startup.unfinished() : undefined;
    const waiting = after(starting, () => readiness.wait('valid'));
    const held = authorizeAfterHold(request);
    if (held) return held;
    return waiting || tokenFor(request.url) ? attachLater(request, waiting) : attach(request);
  }

  return {
    authorize,
    hold,
    ownerOf,
    tokenFor,
    covers(url, clientBaseUrl) {
      const isCovered = Boolean(tokenFor(url)) || trusts(url, clientBaseUrl);
      if (!isCovered && url.startsWith('http') && session.get())
        warn(`The session was not sent to ${originOf(url)}. If that is your own API, add it to allowedOrigins.`);
      return isCovered;
    },
    isForOwnServer: ({ sender, url, clientBaseUrl }) => sender !== 'app' || trusts(url, clientBaseUrl),
    prepare(request) {
      let done: Awaitable<void> =
        request.sender === 'sign-in' ? keeperOf(null).beforeSignIn?.({ actsOnAccount: false }) : undefined;
      for (const addTo of hooks.request) done = andThen(done, () => addTo(request));
      // A hook that signs the request also changes the header's scheme.
      return isPromise(done) ? done.then(() => remember(request.headers.get(options.authHeader) ?? '', request)) : done;
    },
  };
}
