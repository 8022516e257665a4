// What a reply that is no success means.
import { AuthError, explain } from '../base/auth-error.js';
import { type Failure, FAILURE_REASONS, type FailureReason, meaningOf, reasonNamed } from '../base/failure.js';
import { isObject, valueAt } from '../base/json.js';
import { waitAtMost } from '../base/waiting.js';
import { isText } from '../config/checks.js';
import type { Context } from '../config/context.js';
import type { Reply } from '../session/tokens.js';
import { decodeBody } from './encoding.js';
import { byField, fieldErrorsIn } from './field-errors.js';
import type { IncomingReply } from './request.js';

/** How long the app's caller is kept waiting for the body of a refusal. */
const BODY_WAIT_MS = 3000;

/** Whether a status is about the address or the server, so that its body says nothing of what was sent. */
export const isServersFault = (status: number): boolean => status >= 500 || status === 404 || status === 405;

function readByDefault(body: unknown, { status }: Response): Failure {
  const fields = isServersFault(status) ? undefined : fieldErrorsIn(body, status);
  const reason = reasonNamed(valueAt(body, 'code')) ?? (status === 429 ? 'rate_limited' : fields && 'invalid_input');
  return { reason, fields };
}

/** Asks the app's `readFailure`, then the preset's, then the default, until one has something to say. */
export function readFailure({ options, events, warn }: Context, body: unknown, response: Response): Failure {
  const byDefault = readByDefault(body, response);
  for (const read of new Set([options.readFailure, options.backend?.options?.readFailure])) {
    try {
      const said: Failure = read?.(body ?? {}, response) || {};
      const fields = isObject(said.fields) ? byField(Object.entries(said.fields)) : undefined;
      const reason = reasonNamed(said.reason) ?? (fields && 'invalid_input');
      const message = isText(said.message) ? said.message : undefined;
      if (said.reason && said.reason !== reason)
        warn(`readFailure may give the reasons ${FAILURE_REASONS.join(', ')}.`);
      if (reason === 'invalid_input' && !message) return { reason, fields: fields ?? byDefault.fields };
      if (reason || message) return { reason, fields, message };
    } catch (thrown) {
      // Its text may quote the reply.
      events.report(
        new AuthError('config', "readFailure threw, and is passed over. The error's body holds what it threw.", {
          body: thrown,
        }),
      );
    }
  }
  return byDefault;
}

/** The reason in a reply to any request. Its body stays unread for the caller. */
export async function reasonIn(context: Context, reply: IncomingReply): Promise<FailureReason | undefined> {
  let failure = meaningOf(reply);
  async function read(): Promise<void> {
    const copy = reply.clone();
    failure = readFailure(context, decodeBody(copy, await copy.text()), copy);
  }
  // An interceptor of the app may have used the body up.
  if (!failure)
    await waitAtMost(
      BODY_WAIT_MS,
      read().catch(() => undefined),
    );
  return failure?.reason;
}

function meansNoSession({ code, status }: AuthError): boolean {
  return code === 'token_missing' || code === 'session_expired' || status === 401 || status === 403;
}

/** Where reading a session from a sign-in's reply finds none, the cause is in that reply, and not in a profile's. */
export function orNoSession<Result>({ response }: Reply, reading: Promise<Result>): Promise<Result> {
  return reading.catch((error: AuthError) => {
    throw meansNoSession(error) ? explain(error, meaningOf(response) ?? {}, true) : error;
  });
}
