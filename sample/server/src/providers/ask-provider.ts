import type { ZodType } from 'zod';
import { HttpError } from '../http/errors.js';

/**
 * Calls a provider and checks the shape of its reply, which is JSON or a form.
 * A refusal becomes 400, never 401: to the plugin that would mean that our own token is stale.
 */
export async function askProvider<Reply>(
  url: string,
  init: { method?: string; headers?: object; body?: URLSearchParams },
  shape: ZodType<Reply>,
): Promise<Reply> {
  const { host } = new URL(url);
  let response: Response;
  let body: unknown;
  try {
    const headers = { accept: 'application/json', 'user-agent': 'donations-sample', ...init.headers };
    response = await fetch(url, { ...init, headers, redirect: 'error', signal: AbortSignal.timeout(10_000) });
    const text = await response.text();
    body = response.headers.get('content-type')?.includes('json')
      ? JSON.parse(text)
      : Object.fromEntries(new URLSearchParams(text));
  } catch {
    throw new HttpError(502, `The provider at ${host} gave no usable answer.`);
  }
  if (response.status >= 500 || response.status === 429)
    throw new HttpError(502, `The provider at ${host} answered ${response.status}.`);

  // GitHub reports errors with status 200.
  const error = (body as { error?: unknown } | null)?.error;
  if (!response.ok || error) {
    throw new HttpError(
      400,
      `The provider at ${host} refused the sign-in (${typeof error === 'string' ? error : response.status}).`,
    );
  }
  const reply = shape.safeParse(body);
  if (!reply.success) throw new HttpError(502, `The provider at ${host} sent a reply of an unexpected shape.`);
  return reply.data;
}
