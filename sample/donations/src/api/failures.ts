import { AuthError, type AuthErrorCode } from 'aurelia-signin';

/** The body of every refusal from our server. */
interface Refusal {
  message?: string;
  fields?: Record<string, string>;
}

class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {
    super(`The API answered ${status}.`);
  }
}

export async function readJson<Body>(request: Promise<Response>): Promise<Body> {
  const response = await request;
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => null));
  return response.json();
}

const UNREACHABLE = 'The server cannot be reached. Check your connection and try again.';

// An AuthError's own message is for developers, so users get these.
const BY_CODE: Partial<Record<AuthErrorCode, string>> = {
  network: UNREACHABLE,
  timeout: 'That took too long. Please try again.',
  discovery: 'The sign-in provider cannot be reached. Please try again later.',
  passkey_exists: 'This device has a passkey for your account already.',
  passkey_unavailable: 'This device could not make a passkey.',
  popup_blocked: 'Your browser blocked the sign-in window. Allow popups for this site and try again.',
  provider_error: 'The provider did not sign you in.',
  session_expired: 'Your session has ended. Please log in again.',
};

function refusalOf(error: unknown): Refusal {
  return (
    (error instanceof ApiError || (error instanceof AuthError && error.code === 'http')
      ? (error.body as Refusal | null)
      : null) ?? {}
  );
}

export const fieldErrors = (error: unknown): Refusal['fields'] => refusalOf(error).fields;

export function explain(error: unknown): string {
  if (error instanceof TypeError) return UNREACHABLE;
  // A 401 gets this far only while the plugin waits to retry a renewal: a refused one leaves the page.
  if (error instanceof ApiError && error.status === 401)
    return 'Your session could not be renewed just now. Try again in a moment.';
  if (error instanceof AuthError && error.error === 'access_denied') return 'The sign-in was cancelled.';
  return (
    refusalOf(error).message ??
    (error instanceof AuthError ? BY_CODE[error.code] : undefined) ??
    'Something went wrong. Please try again.'
  );
}
