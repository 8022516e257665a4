import type { Request } from 'express';
import type { AccountMail } from '../mail/account-mail.js';
import type { Database } from '../store/database.js';
import type { OneTimeTokens } from '../store/one-time-tokens.js';
import type { Passkeys } from '../store/passkeys.js';
import type { SecondFactors } from '../store/second-factors.js';
import type { Sessions } from '../store/sessions.js';
import type { User, Users } from '../store/users.js';
import type { AccessTokens, TokenReply } from './access-tokens.js';
import type { Callers } from './callers.js';
import type { Passwords } from './passwords.js';

/** What the routes under /auth work with. */
export interface Accounts {
  db: Pick<Database, 'transaction'>;
  users: Users;
  passwords: Passwords;
  sessions: Sessions;
  tokens: AccessTokens;
  callers: Callers;
  oneTimeTokens: OneTimeTokens;
  secondFactors: SecondFactors;
  passkeys: Passkeys;
  mail: AccountMail;
}

/** The plugin sends `challenge` back with the user's code. */
interface ChallengeReply {
  two_factor: true;
  challenge: string;
}

export type SignInReply = TokenReply | ChallengeReply;

/** For a user who has shown every factor that the account asks for. */
export function startSession({ sessions, tokens }: Accounts, user: User, request: Request): Promise<TokenReply> {
  return tokens.issue(user, sessions.start(user.id, request.get('User-Agent')));
}

/** For a user who has shown one factor: a password, a mail or a provider's word. None of them may skip the second. */
export async function signIn(accounts: Accounts, user: User, request: Request): Promise<SignInReply> {
  if (!accounts.secondFactors.isOn(user.id)) return startSession(accounts, user, request);
  return { two_factor: true, challenge: accounts.oneTimeTokens.issue('challenge', user.id) };
}
