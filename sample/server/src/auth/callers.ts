import type { Request } from 'express';
import { HttpError } from '../http/errors.js';
import type { TokenIssuer } from '../providers/token-issuers.js';
import type { SecondFactors } from '../store/second-factors.js';
import type { Sessions } from '../store/sessions.js';
import type { User, Users } from '../store/users.js';
import type { AccessTokens } from './access-tokens.js';

export interface Caller {
  user: User;
  /** Missing when the token is a provider's, whose session is not ours. */
  sessionId?: string;
}

const RECENT_MS = 10 * 60_000;

export const bearerToken = (request: Request): string | undefined =>
  /^Bearer ([\w.~+/=-]+)$/i.exec(request.headers.authorization ?? '')?.[1];

/** Tells who sent a request. The app's route guards only hide pages: this is the access control. */
export class Callers {
  constructor(
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly secondFactors: SecondFactors,
    private readonly tokens: AccessTokens,
    private readonly issuers: TokenIssuer[],
  ) {}

  /** 401 makes the plugin renew and try again; 403 does not. */
  async require(request: Request, role?: string): Promise<Caller> {
    const token = bearerToken(request);
    if (!token) throw new HttpError(401, 'Log in first.');
    const caller = (await this.fromOwnToken(token)) ?? (await this.fromProviderToken(token));
    if (!caller) throw new HttpError(401, 'The access token has expired or is not valid.');
    if (role && !caller.user.roles.includes(role)) throw new HttpError(403, `This needs the ${role} role.`);
    return caller;
  }

  /** For changes to the account, which only a session of ours may make. */
  async requireSession(request: Request): Promise<Required<Caller>> {
    const { user, sessionId } = await this.require(request);
    if (!sessionId)
      throw new HttpError(403, "A provider's own token cannot change this. Log in by password or popup first.");
    return { user, sessionId };
  }

  /** For changes to the second factor and passkeys. With an unconfirmed address, they could shut its real owner out. */
  async requireOwner(request: Request): Promise<Required<Caller>> {
    const caller = await this.requireSession(request);
    if (caller.user.email && !caller.user.emailVerified) throw new HttpError(403, 'Confirm your email first.');
    return caller;
  }

  /** For what someone who finds the app open must not do. The plugin then asks for the password, or for a login. */
  requireRecent(caller: Required<Caller>): Required<Caller> {
    if (this.sessions.isConfirmedSince(caller.sessionId, Date.now() - RECENT_MS)) return caller;
    throw new HttpError(403, 'Log in again to do this.', undefined, 'confirm_identity');
  }

  private async fromOwnToken(token: string): Promise<Caller | undefined> {
    const sessionId = await this.tokens.sessionIdOf(token);
    const userId = sessionId && this.sessions.userIdOf(sessionId);
    return userId ? { user: this.users.get(userId), sessionId } : undefined;
  }

  private async fromProviderToken(token: string): Promise<Caller | undefined> {
    const issuer = this.issuers.find((each) => each.recognises(token));
    const subject = await issuer?.subjectOf(token);
    if (!issuer || !subject) return undefined;
    const user =
      this.users.findByIdentity(issuer.name, subject) ??
      this.users.findOrCreate(issuer.name, await issuer.identityOf(token));
    // This sign-in never passed through our server, so nobody was asked for a code.
    if (this.secondFactors.isOn(user.id))
      throw new HttpError(403, 'This account has two-step login. Log out, and log in by password, popup or passkey.');
    // The app reads roles from the token, where a provider puts none of ours. The server agrees with it.
    return { user: { ...user, roles: [] } };
  }
}
