// A fetch client runs its interceptors in one order, for requests and for responses. So that the app's own see each call
// once and only its final reply, one of ours must see a response before them all, and one a request after them all.

/** The two interceptors that stand around the app's. */
export interface Brackets {
  first: object;
  last: object;
}

type IsRetry = (interceptor: object) => boolean;

/** What differs between the fetch clients of the two Aurelia versions. */
export interface ClientKind<Client> {
  Client: { prototype: Client };
  isRetry: IsRetry;
  /** The client's own list, which is only asked for to change it. */
  listOf(client: Client): object[];
  /** Hears of a 401 for one of the app's calls through a client without the token interceptor. */
  onBare401(url: string): void;
}

interface ListingClient {
  readonly interceptors: readonly object[];
  fetch(...args: never[]): Promise<unknown>;
}

const bracketsByInterceptor = new WeakMap<object, Brackets>();
const lastBySharedClient = new WeakMap<object, object>();
const allBrackets = new WeakSet<object>();
const bareWatchers = new WeakMap<object, (url: string) => void>();

/** Says what to put around the interceptors of any client that has `tokenInterceptor`. */
export function bracket(tokenInterceptor: object, brackets: Brackets): void {
  bracketsByInterceptor.set(tokenInterceptor, brackets);
  allBrackets.add(brackets.first).add(brackets.last);
}

/** Says that the plugin's own calls go through a client, which need not have the token interceptor. */
export function shareClient(client: object, last: object): void {
  lastBySharedClient.set(client, last);
  allBrackets.add(last);
}

/** Adds an interceptor to a client's list, once. Both clients insist that their retry interceptor stays the last. */
export function addInterceptor(list: object[], interceptor: object, isRetry: IsRetry): void {
  const retryIsLast = list.slice(-1).some(isRetry);
  if (!list.includes(interceptor)) list.splice(retryIsLast ? list.length - 1 : list.length, 0, interceptor);
}

/** The client's list as it should be. A bracket is left out where the token interceptor stands in its place. */
function arranged(client: ListingClient, isRetry: IsRetry): object[] {
  const list = client.interceptors.filter((each) => !allBrackets.has(each));
  const ours = list.find((each) => bracketsByInterceptor.has(each));
  const brackets = ours && bracketsByInterceptor.get(ours);
  const last = brackets?.last ?? lastBySharedClient.get(client);
  const lastOfTheApp = list.filter((each) => !isRetry(each)).at(-1);
  const oursIsLast = ours && ours === lastOfTheApp;
  if (last && list.length && !oursIsLast) addInterceptor(list, last, isRetry);
  if (brackets && list[0] !== ours) list.unshift(brackets.first);
  return list;
}

/**
 * Keeps the brackets in place. A client tells nobody when it gets an interceptor, and has built a call's chain before
 * any of them runs. So this wraps `fetch` of the client's class, once. It leaves clients alone that the plugin has no part in.
 */
export function keepInterceptorsInOrder<Client extends ListingClient>({
  Client: { prototype },
  isRetry,
  listOf,
  onBare401,
}: ClientKind<Client>): void {
  const isWrapped = bareWatchers.has(prototype);
  bareWatchers.set(prototype, onBare401);
  if (isWrapped) return;
  const { fetch } = prototype;
  prototype.fetch = function (this: Client, ...args: never[]): Promise<unknown> {
    const present = this.interceptors;
    const wanted = arranged(this, isRetry);
    const differs = wanted.length !== present.length || wanted.some((each, index) => each !== present[index]);
    if (differs) listOf(this).splice(0, Infinity, ...wanted);
    const reply = fetch.apply(this, args);
    const isOwnCall = (args[1] as RequestInit | undefined)?.cache === 'no-store';
    if (isOwnCall || wanted.some((each) => bracketsByInterceptor.has(each))) return reply;
    const look = (outcome: unknown): unknown => {
      if (outcome instanceof Response && outcome.status === 401) bareWatchers.get(prototype)?.(outcome.url);
      return outcome;
    };
    return reply.then(look, (thrown: unknown) => Promise.reject(look(thrown)));
  };
}
