import { AuthError, type AuthErrorCode } from '../../core/base/auth-error.js';

/** oauth4webapi's messages quote the name of what failed a check. */
const CODES: Record<string, AuthErrorCode> = {
  iss: 'issuer_mismatch',
  nonce: 'nonce_mismatch',
  access_token: 'token_missing',
};

/** Runs oauth4webapi's checks of what the provider sent. Its errors hold tokens in `cause`, so only their fixed text is kept. */
export async function checked<Result>(subject: string, check: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await check();
  } catch (thrown) {
    if (thrown instanceof AuthError) throw thrown;
    const { message } = thrown as Error;
    const code = Object.entries(CODES).find(([name]) => message.includes(`"${name}"`))?.[1];
    // An empty body marks it as the provider's own answer, which has spent the refresh token and is not asked for again.
    throw new AuthError(code ?? 'token_invalid', `${subject} was refused: ${message}.`, { body: {} });
  }
}
