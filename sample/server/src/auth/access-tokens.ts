import { createPrivateKey, createPublicKey, randomUUID, type JsonWebKey, type KeyObject } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import type { Session } from '../store/sessions.js';
import type { User } from '../store/users.js';

// Names, not addresses, so that tokens outlive a change of port.
const ISSUER = 'donations-sample';
const AUDIENCE = 'donations-api';

/** The reply to every kind of sign-in, under the names that the plugin reads by default. */
export interface TokenReply {
  token_type: 'Bearer';
  access_token: string;
  expires_in: number;
  refresh_token: string;
}

export class AccessTokens {
  private readonly privateKey: KeyObject;
  private readonly publicKey: KeyObject;

  constructor(
    key: JsonWebKey,
    private readonly seconds: number,
  ) {
    this.privateKey = createPrivateKey({ key, format: 'jwk' });
    this.publicKey = createPublicKey(this.privateKey);
  }

  async issue(user: User, session: Session): Promise<TokenReply> {
    const now = Math.floor(Date.now() / 1000);
    const token = await new SignJWT({ name: user.displayName, roles: user.roles, sid: session.id })
      .setProtectedHeader({ alg: 'ES256' })
      .setIssuer(ISSUER)
      .setAudience(AUDIENCE)
      .setSubject(String(user.id))
      .setJti(randomUUID())
      .setIssuedAt(now)
      .setExpirationTime(now + this.seconds)
      .sign(this.privateKey);
    return { token_type: 'Bearer', access_token: token, expires_in: this.seconds, refresh_token: session.refreshToken };
  }

  /** Nothing, unless the token is ours and in date. */
  async sessionIdOf(token: string): Promise<string | undefined> {
    try {
      const { payload } = await jwtVerify<{ sid: string }>(token, this.publicKey, {
        issuer: ISSUER,
        audience: AUDIENCE,
        algorithms: ['ES256'],
      });
      return payload.sid;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }
}
