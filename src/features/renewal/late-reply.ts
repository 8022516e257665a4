import { AuthError } from '../../core/base/auth-error.js';
import { timeLimit, withTimeLimit } from '../../core/base/waiting.js';
import type { KernelOptions } from '../../core/config/options.js';
import type { Renewal } from '../../core/session/keeper.js';
import type { Credentials } from '../../core/session/tokens.js';

/**
 * Asks for new credentials. The server may have rotated the refresh token, and then only this reply holds the next.
 * So at the time limit `onOverdue` is called, but the request gets as long again before it is given up.
 */
export async function requestRenewal(
  options: KernelOptions,
  renewal: Renewal,
  signal: AbortSignal,
  onOverdue: (error: AuthError) => void,
): Promise<Credentials> {
  const limit = timeLimit(options, 'requestTimeoutSeconds', renewal.source);
  if (renewal.timeoutAdvice) limit.message += ` ${renewal.timeoutAdvice}`;
  const request = new AbortController();
  const reply = renewal.request(request.signal);
  let isSettled = false;
  const settled = reply.finally(() => (isSettled = true));
  const waitForReply = (): Promise<Credentials> => withTimeLimit(limit, [signal], () => settled);
  const isOverdue = (error: unknown): error is AuthError =>
    !isSettled && error instanceof AuthError && error.code === 'timeout';
  try {
    return await waitForReply();
  } catch (error) {
    if (!isOverdue(error)) throw error;
    onOverdue(error);
    // The same error again is not reported again.
    return await waitForReply().catch((later: unknown) => Promise.reject(isOverdue(later) ? error : later));
  } finally {
    settled.catch(() => undefined);
    if (!isSettled) request.abort();
  }
}
