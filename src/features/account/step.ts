import { AuthError, detailsOf } from '../../core/base/auth-error.js';
import { isObject, valueAt } from '../../core/base/json.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import { type BackendReply, type Call, httpError } from '../../core/http/backend.js';
import type { SignIn } from '../../core/sign-in/sign-in.js';
import type { Fields, Step, StepReply, StepRequest } from './step-options.js';

export type Signals = (AbortSignal | undefined)[];

/** One run of a step. */
export interface StepRun<Input> extends Pick<Call, 'asUser' | 'token'> {
  /** The app's version of the step, if it has one. */
  step: Step<Input> | undefined;
  input: Input;
  /** The address and body of the default protocol. */
  url: string;
  body?: object;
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

function withQuery(url: string, fields: object = {}): string {
  const query = String(new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined)));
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

/** Makes a step's calls. Resolves with the reply that counts, and rejects if the step does not accept one. */
export async function runStep<Input>(core: Core, run: StepRun<Input>): Promise<BackendReply> {
  const { step = {}, input, asUser, token, signIn, onRefusal = signIn?.show } = run;
  const refused = new Map<unknown, BackendReply>();

  async function send(request: StepRequest, signal: AbortSignal): Promise<BackendReply> {
    const { url, method = 'POST', body, headers, accepts } = request;
    const call: Call = { method, headers, asUser, token, signsIn: !asUser, signal };
    const reply = await (/get/i.test(method)
      ? core.backend.send(withQuery(url, body), call)
      : core.backend.send(url, { ...call, body }));
    if (accepts ? accepts(reply.body ?? {}, reply.response) : isSuccess(reply)) return reply;
    const error = refusal(reply);
    refused.set(error, reply);
    throw error;
  }

  async function makeCalls(signal: AbortSignal): Promise<StepReply> {
    if (typeof step === 'function') return step(input, (request) => send(request, signal));
    const { url = run.url } = step;
    const body = step.body ? step.body(input) : run.body;
    return send({ ...step, url: typeof url === 'string' ? url : url(input), body }, signal);
  }

  const result = await cancellable(core, run.signals, makeCalls).catch((error: unknown) => {
    // A challenge comes with any status.
    const reply = refused.get(error);
    if (reply) onRefusal?.(reply);
    throw error;
  });
  if (!result?.response)
    throw new AuthError('config', `The function for the step ${run.url} must return a reply that send gave it.`);
  const reply = { source: run.url, ...result };
  signIn?.show(reply);
  return reply;
}
