// Which requests wait, and for which session they may go out.
import type { Core } from '../../core/core.js';
import type { HttpHooks, OutgoingRequest } from '../../core/http/request.js';
import { createWaitingRoom } from './waiting-room.js';

export interface Requests {
  holder: NonNullable<HttpHooks['holder']>;
  /** Has a refused request wait for a prompt, which `demand` names. */
  waitFor(request: OutgoingRequest, demand: string): void;
  hasWaitedFor(request: OutgoingRequest, demand: string): boolean;
  /** Notes that the session which a signal stands for was that of the user who is waited for. */
  adopt(era: AbortSignal): void;
  /** The user is back, in the present session. */
  send(): void;
  /** Whoever has the next session gets nothing of those before. */
  drop(): void;
}

/** Only the browser knows where a body came from, and it allows `no-cors` for any but a stream. */
function isRepeatable(request: Request): boolean {
  const copy = request.clone();
  try {
    return Boolean(new Request(copy, { method: 'POST', mode: 'no-cors' }));
  } catch {
    // Or else the whole stream would pile up in the copy.
    copy.body?.cancel().catch(() => undefined);
    return false;
  }
}

/** `isAway` tells whether the page's user has no session, or may have none. */
export function createRequests(core: Core, isAway: () => boolean): Requests {
  const { session } = core;
  const room = createWaitingRoom(core);
  /** Those that the present prompt is for. */
  let refused = new WeakSet<OutgoingRequest>();
  const demands = new WeakMap<OutgoingRequest, string>();
  /** Each outlives one session at most. One that is refused in the next too would otherwise end that again and again. */
  const carriedOver = new WeakSet<OutgoingRequest>();
  let eras = new WeakSet<AbortSignal>();

  function hold(request: OutgoingRequest, madeFor?: AbortSignal): Promise<AbortSignal> | undefined {
    const isWork = request.sender === 'app' || request.isUsersWork;
    // The plugin's other calls end with their session. One of them loads the profile that tells who is back.
    if (refused.delete(request)) return room.enter(request.signal, isWork ? undefined : madeFor);
    // A 401 to a password or a code may be about that, so it is not sent again.
    if (!isWork || (request.on401 === 'keep' && madeFor)) return undefined;
    if (madeFor?.aborted) {
      if (!eras.has(madeFor) || carriedOver.has(request)) return undefined;
      carriedOver.add(request);
      if (!isAway()) return Promise.resolve(session.signal());
    }
    return isAway() ? room.enter(request.signal) : undefined;
  }

  function empty(signal?: AbortSignal): void {
    refused = new WeakSet();
    room.empty(signal);
  }

  return {
    holder: { hold, keepsBody: isRepeatable },
    waitFor(request, demand) {
      refused.add(request);
      demands.set(request, demand);
    },
    hasWaitedFor: (request, demand) => demands.get(request) === demand,
    adopt: (era) => void eras.add(era),
    send: () => empty(session.signal()),
    drop() {
      eras = new WeakSet();
      empty();
    },
  };
}
