import { AuthError, detailsOf } from '../../core/base/auth-error.js';
import { isObject, valueAt } from '../../core/base/json.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { type BackendReply, type Call, httpError } from '../../core/http/backend.js';
import { encodeBody } from '../../core/http/encoding.js';
import type { SignIn } from '../../core/sign-in/sign-in.js';
import type { Fields, StepRequest } from './step-options.js';

export type Signals = (AbortSignal | undefined)[];

/** Makes a step's calls with `send`, and gives the reply that counts. */
export interface StepFunction<Input> {
  (input: Input, send: (request: StepRequest) => Promise<BackendReply>): Promise<BackendReply>;
  /** The backend lacks the step, so nothing should offer it. It only rejects. */
  isOff?: boolean;
}

/** How one step is run. */
export interface StepRun extends Pick<Call, 'asUser' | 'token' | 'on401' | 'isUsersWork'> {
  /** Any of these cancels it. */
  signals: Signals;
  /** The sign-in that the reply belongs to, which may thus be a challenge. */
  signIn?: SignIn;
  /** Sees a reply that the step refuses, and may throw a better error for it. */
  onRefusal?(reply: BackendReply): void;
}

/** A copy of an object's fields, or those of a form or a query. Anything else has none. */
export function fieldsIn(source: unknown): Fields {
  if (source instanceof FormData || source instanceof URLSearchParams) return Object.fromEntries(source);
  return isObject(source) ? { ...source } : {};
}

/** A step's input with the app's own fields. A `body` that posts its whole input must not gain an empty key by them. */
export function withFields<Input extends object>(input: Input, given: unknown): Input & { fields: Fields } {
  const fields = fieldsIn(given);
  const enumerable = Object.keys(fields).length > 0;
  return Object.defineProperty(input as Input & { fields: Fields }, 'fields', { value: fields, enumerable });
}

function withQuery(url: string, fields: object = {}): string {
  const query = encodeBody(fields, 'form').payload;
  return query ? url + (url.includes('?') ? '&' : '?') + query : url;
}

/** Many steps have no token to miss, so a 200 alone would let a fallback page pass for a changed password. */
function isSuccess({ body, response, isForeign }: BackendReply): boolean {
  return response.ok && !isForeign && valueAt(body, 'success') !== false;
}

/** The `http` error for a reply that a step does not accept, of any status. */
export function refusal(reply: BackendReply): AuthError {
  const { source, body, response } = reply;
  if (!response.ok) return httpError(reply);
  const message = `${source} answered ${response.status}, but with a page or a body that means no success.`;
  return new AuthError('http', message, detailsOf(response, body));
}

/** Runs `work` until a signal aborts, the app stops, or a whole sign-in's time is up. */
export function cancellable<Result>(
  { options, lifetime }: Core,
  signals: Signals,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return withTimeLimit(timeLimit(options, 'signInTimeoutSeconds', 'A step'), [...signals, lifetime], work);
}

/** Resolves with the reply that counts, and rejects if the step does not accept one. */
export async function runStep<Input>(
  core: Core,
  step: StepFunction<Input>,
  input: Input,
  { signals, signIn, onRefusal = signIn?.show, ...sender }: StepRun,
): Promise<BackendReply> {
  const refused = new Map<unknown, BackendReply>();

  async function send(request: StepRequest, signal: AbortSignal): Promise<BackendReply> {
    const { url, method = 'POST', body, headers, accepts } = request;
    const call: Call = { ...sender, method, headers, signsIn: !sender.asUser, signal };
    const reply = await (/get/i.test(method)
      ? core.backend.send(withQuery(url, body), call)
      : core.backend.send(url, { ...call, body }));
    if (accepts ? accepts(reply.body ?? {}, reply.response) : isSuccess(reply)) return reply;
    const error = refusal(reply);
    refused.set(error, reply);
    throw error;
  }

  const reply = await cancellable(core, [...signals, signIn?.signal], async (signal) =>
    step(input, (request) => send(request, signal)),
  ).catch((error: unknown) => {
    // A challenge comes with any status.
    const reply = refused.get(error);
    if (reply) onRefusal?.(reply);
    throw error;
  });
  signIn?.show(reply);
  return reply;
}
