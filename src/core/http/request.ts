// A request and its reply as the kernel and the features see them, whichever client sends it.
import { originOf } from '../base/address.js';
import type { FailureReason } from '../base/failure.js';
import type { Awaitable } from '../base/waiting.js';
import type { SessionRecord } from '../session/record.js';

/** Which session a request is sent for. */
export interface SentFor {
  record: SessionRecord;
  /** The token that it carries: the session's, or the one for its address. None where the page holds no token. */
  token?: string;
  /** Aborts when that session ends. */
  signal: AbortSignal;
}

/** One call. It is the same object when the call is sent again. */
export interface OutgoingRequest {
  /** Absolute and normalised, as `Request.url` is. */
  url: string;
  method: string;
  headers: {
    get(name: string): string | null | undefined;
    set(name: string, value: string): void;
  };
  /** The app, or the plugin itself, which says when it posts credentials. */
  sender: 'app' | 'plugin' | 'sign-in';
  /** The base address of the client that sends it. */
  clientBaseUrl?: string | null;
  /** For a request whose 401 may be about what was sent. It is not sent again, and the session stays. */
  on401?: 'keep';
  /** One of the plugin's own calls that is the user's work, and so may wait for them as the app's requests do. */
  isUsersWork?: boolean;
  /** Once it has waited for its user, the signal of the session that they have come back in. */
  releasedFor?: AbortSignal;
  /** A hook sets this to add to the body of one of the plugin's own calls. */
  fields?: Record<string, string>;
  /** A hook sets this to send cookies to another origin too. */
  withCookies?: boolean;
  /** None if a 401 is not the session's business. */
  sentFor?: SentFor;
  signal?: AbortSignal;
}

export interface IncomingReply {
  status: number;
  url: string;
  redirected: boolean;
  headers: { get(name: string): string | null };
  /** A copy whose body can be read. */
  clone(): Response;
}

/** What to do about a 401: send the call again with the newest token, or give it to the caller and keep the session. */
export type Verdict = 'resend' | 'accept';

/** One of the plugin's own calls, as it is about to be sent. */
export interface OwnRequest {
  /** As its option has it. */
  endpoint: string;
  method: string;
  headers: Record<string, string>;
  payload?: string;
}

/** Keeps requests back until their user has signed in again. */
interface Holder {
  /**
   * Asked before a request is sent, and after its refusal. `madeFor` stands for the session that it was made in.
   * It resolves with the signal of the session that the request may go out for, and rejects if there is none.
   */
  hold(request: OutgoingRequest, madeFor?: AbortSignal): Promise<AbortSignal> | undefined;
  /** Whether to keep a copy of the body for that. */
  keepsBody(request: Request): boolean;
}

export interface HttpHooks {
  holder?: Holder;
  /** Answers one of the plugin's own calls in the page, so that it is not sent. */
  answer?(request: OwnRequest): Response | undefined;
  /** Claims an address that has a token of its own, in place of the session's. The function gives null for none. */
  tokenFor?(url: string): (() => Promise<string | null>) | undefined;
  /** Adds to a request that may carry the session, each time before it is sent. It may be called twice for one sending. */
  request?(request: OutgoingRequest): Awaitable<void>;
  /**
   * Sees each reply to a request that is sent for a session, and the `reason` of a 401, 403 or 423. The first verdict counts, on a 401
   * and on a `confirm_identity`. With none, a 401 of any other reason is taken to refuse the session.
   */
  reply?(
    reply: IncomingReply,
    request: OutgoingRequest,
    sentFor: SentFor,
    reason?: FailureReason,
  ): Awaitable<Verdict | undefined>;
}

/** Whether a redirect has led to another origin, which got no token and knows nothing of the session. */
export function isFromElsewhere(reply: IncomingReply, asked: string): boolean {
  return reply.redirected && originOf(reply.url) !== originOf(asked);
}
