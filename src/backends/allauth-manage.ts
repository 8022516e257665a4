// What django-allauth lets a signed-in user do. It asks for the password itself, when the login is no longer fresh.
import type { ManageOptions } from '../features/account/manage/options.js';

/** The parts of the account page that the server has turned on. */
export interface AllauthParts {
  /** `ACCOUNT_CHANGE_EMAIL` */
  changeEmail: boolean;
  /** `allauth.mfa` is installed. */
  twoFactor: boolean;
  /** `MFA_SUPPORTED_TYPES` has `webauthn`. */
  passkeys: boolean;
  /** `allauth.usersessions` is installed. */
  sessions: boolean;
}

type Item = { id: number; created_at: number };
type Factors = { data: (Item & { type: string; name?: string; last_used_at?: number; unused_code_count?: number })[] };
type Sessions = { data: (Item & { is_current: boolean; user_agent: string; last_seen_at?: number })[] };
type Setup = { meta: { secret: string; totp_url: string } };
type Codes = { data: { unused_codes: string[] } };

const ofType = ({ data }: Factors, wanted: string): Factors['data'] => data.filter(({ type }) => type === wanted);
const readCodes = (body: Codes): { recoveryCodes: string[] } => ({ recoveryCodes: body.data?.unused_codes });

export function allauthManage(prefix: string, parts: AllauthParts): ManageOptions {
  const factors = `${prefix}/account/authenticators`;
  const [totp, codes, sessions] = [`${factors}/totp`, `${factors}/recovery-codes`, `${prefix}/auth/sessions`];
  return {
    password: {
      url: `${prefix}/account/password/change`,
      body: ({ current, next }) => ({ current_password: current, new_password: next }),
    },
    email: parts.changeEmail && { url: `${prefix}/account/email`, asks: false },
    twoFactor: parts.twoFactor && {
      get: {
        url: factors,
        read: (body: Factors) => ({
          on: ofType(body, 'totp').length > 0,
          recoveryCodesLeft: ofType(body, 'recovery_codes')[0]?.unused_code_count,
        }),
      },
      // The new secret comes with the 404 for a factor that is not there yet.
      setUp: {
        url: totp,
        method: 'GET',
        accepts: (body: Partial<Setup>) => body.meta?.secret,
        read: ({ meta }: Setup) => ({ secret: meta.secret, uri: meta.totp_url }),
      },
      enable: {
        async run({ code }, send) {
          const enabled = await send({ url: totp, body: { code } });
          // The factor is on, whether or not the server has recovery codes to show.
          return send({ url: codes, method: 'GET' }).catch(() => enabled);
        },
        read: readCodes,
      },
      recoveryCodes: { url: codes, asks: false, read: readCodes },
      disable: { url: totp, method: 'DELETE', asks: false },
    },
    passkeys: parts.passkeys && {
      list: {
        url: factors,
        read: (body: Factors) =>
          ofType(body, 'webauthn').map((key) => ({ ...key, createdAt: key.created_at, lastUsedAt: key.last_used_at })),
      },
      remove: { url: `${factors}/webauthn`, body: ({ id }) => ({ authenticators: [id] }) },
    },
    sessions: parts.sessions && {
      list: {
        url: sessions,
        read: ({ data }: Sessions) =>
          data.map((each) => ({
            id: each.id,
            current: each.is_current,
            userAgent: each.user_agent,
            lastActiveAt: each.last_seen_at ?? each.created_at,
          })),
      },
      // The end of the caller's own session is answered with a 401.
      end: {
        url: sessions,
        body: ({ id }) => ({ sessions: [id] }),
        accepts: (_body, { ok, status }) => ok || status === 401,
      },
    },
  };
}
