import type { Sessions } from '../store/sessions.js';
import type { User, Users } from '../store/users.js';
import type { AccessTokens, TokenReply } from './access-tokens.js';
import type { Callers } from './callers.js';

/** What the routes under /auth work with. */
export interface Accounts {
  users: Users;
  sessions: Sessions;
  tokens: AccessTokens;
  callers: Callers;
}

export function signIn({ sessions, tokens }: Accounts, user: User): Promise<TokenReply> {
  return tokens.issue(user, sessions.start(user.id));
}
