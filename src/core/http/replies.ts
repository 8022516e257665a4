import type { HookLists } from '../base/hooks.js';
import type { Awaitable } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { KeeperOf } from '../session/keeper.js';
import type { Session } from '../session/session.js';
import type { Authorizer } from './authorizer.js';
import { reasonIn } from './failures.js';
import {
  type SentFor,
  type HttpHooks,
  type IncomingReply,
  isFromElsewhere,
  type OutgoingRequest,
  type Verdict,
} from './request.js';

/** No call is sent again more often than this, whatever the features say. */
const MOST_RESENDS = 3;

/** The statuses with which a backend refuses a session, or wants its user's password again. */
const REFUSALS = [401, 403, 423];

/**
 * Shows a reply to the features, and for a refusal does what they say. Gives the reply that the caller gets.
 * `resend` sends the request as it then is; a request whose body is gone has none.
 */
export type SettleReply = <Reply extends IncomingReply>(
  reply: Reply,
  request: OutgoingRequest,
  resend?: () => Promise<Reply>,
) => Awaitable<Reply>;

interface Parts {
  session: Session;
  keeperOf: KeeperOf;
  authorizer: Authorizer;
  hooks: HookLists<HttpHooks>;
}

export function createSettleReply(context: Context, { session, keeperOf, authorizer, hooks }: Parts): SettleReply {
  /** Nothing has mended the 401. It only speaks against the session if it was for the present token. */
  function giveUp({ token, signal }: SentFor): void {
    const record = session.get();
    if (!record || signal.aborted || token !== record.accessToken) return;
    if (keeperOf(record).endsAt401()) session.end('expired');
  }

  async function judge(reply: IncomingReply, request: OutgoingRequest, sentFor: SentFor): Promise<Verdict> {
    const reason = await reasonIn(context, reply);
    if (sentFor.signal.aborted) return 'accept';
    const wantsPassword = reason === 'confirm_identity';
    if (request.on401 === 'keep' && !wantsPassword) return 'accept';
    const isUnauthorized = reply.status === 401;
    for (const see of hooks.reply) {
      const verdict = await see(reply, request, sentFor, reason);
      if (verdict && (isUnauthorized || wantsPassword)) return verdict;
    }
    if (isUnauthorized && !wantsPassword) giveUp(sentFor);
    return 'accept';
  }

  function settle<Reply extends IncomingReply>(
    reply: Reply,
    request: OutgoingRequest,
    resend?: () => Promise<Reply>,
    resends = 0,
  ): Awaitable<Reply> {
    const { sentFor } = request;
    if (!sentFor || isFromElsewhere(reply, request.url)) return reply;
    if (sentFor.signal.aborted && reply.status !== 401) return reply;
    if (!REFUSALS.includes(reply.status)) {
      for (const see of hooks.reply) void see(reply, request, sentFor);
      return reply;
    }
    return judge(reply, request, sentFor).then(async (verdict) => {
      if (!resend || resends === MOST_RESENDS) return reply;
      const held = authorizer.hold(request, sentFor.signal);
      const signal = held ? await held.catch(() => undefined) : verdict === 'resend' && sentFor.signal;
      if (!signal || signal.aborted) return reply;
      await authorizer.authorize(request);
      await authorizer.prepare(request);
      return signal.aborted ? reply : settle(await resend(), request, resend, resends + 1);
    });
  }

  return settle;
}
