import type { Failure, FailureReason } from '../core/base/failure.js';
import { account } from '../features/account/feature.js';
import type { Fields } from '../features/account/step-options.js';
import { cookieSession } from '../features/cookie-session/index.js';
import { passkeySteps } from '../features/passkeys/preset-steps.js';
import { allauthManage, type AllauthParts } from './allauth-manage.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface AllauthSettings extends Partial<AllauthParts> {
  /** `/_allauth/browser/v1` by default. */
  prefix?: string;
  /** True if users log in with a username, and not with their address. */
  username?: boolean;
  /** False if `ACCOUNT_EMAIL_VERIFICATION` is `none`. */
  emailVerification?: boolean;
  /** `ACCOUNT_EMAIL_VERIFICATION_BY_CODE_ENABLED` */
  verifyByCode?: boolean;
  /** `ACCOUNT_PASSWORD_RESET_BY_CODE_ENABLED` */
  resetByCode?: boolean;
  /** `ACCOUNT_LOGIN_BY_CODE_ENABLED` */
  emailLogin?: boolean;
}

interface Status {
  data?: { user?: Fields; flows?: { id: string; is_pending?: boolean }[] };
  meta?: { is_authenticated?: boolean };
  errors?: { code: string }[];
}

const REASONS: [code: RegExp, FailureReason][] = [
  [/password_mismatch|incorrect_password|current_password/, 'wrong_credentials'],
  [/too_many/, 'rate_limited'],
  [/incorrect_code/, 'wrong_code'],
  [/expired_key|invalid_password_reset/, 'dead_link'],
];

const awaits = (flow: string) => (body: Status) =>
  body.data?.flows?.some(({ id, is_pending }) => is_pending && id === flow);
const awaitsCode = awaits('mfa_authenticate');

function reasonIn(body: Status, { status, url }: Response): FailureReason | undefined {
  if (status === 401 && body.meta?.is_authenticated) return 'confirm_identity';
  if (awaits('verify_email')(body)) return 'unverified';
  // A wrong password is a 400. This is the right one, of an account that is not active.
  if (status === 401 && url.endsWith('/auth/login') && !body.data?.flows?.some((flow) => flow.is_pending))
    return 'locked';
  // After a mailed code's time or its last try, the server no longer expects one.
  if (status === 409 && /(verify|reset|confirm)$/.test(url)) return 'wrong_code';
  return REASONS.find(([code]) => code.test(body.errors?.[0]?.code ?? ''))?.[1];
}

/** allauth answers 401 to a step that succeeds but leaves the user signed out. */
const accepts = (_body: unknown, { ok, status }: Response): boolean => ok || status === 401;
const keyed = ({ fields: { code, ...others } }: { fields: Fields }): Fields => ({ key: code, ...others });
const codeAlone = ({ code }: { code: string }): Fields => ({ code });

/** The browser client of django-allauth's headless API. */
export function allauth(settings?: AllauthSettings): BackendPreset {
  const given = settingsOf('allauth', settings, {
    prefix: '/_allauth/browser/v1',
    username: false,
    emailVerification: true,
    verifyByCode: false,
    resetByCode: false,
    emailLogin: false,
    changeEmail: false,
    twoFactor: false,
    passkeys: false,
    sessions: false,
  });
  const auth = `${given.prefix}/auth`;
  const webauthn = `${given.prefix}/account/authenticators/webauthn`;
  const credential = ({ response, name }: { response: unknown; name?: string }): Fields => ({
    name,
    credential: response,
  });
  return {
    options: {
      session: 'cookie',
      csrf: { cookie: 'csrftoken', header: 'X-CSRFToken', url: `${given.prefix}/config` },
      loginUrl: `${auth}/login`,
      signupUrl: `${auth}/signup`,
      profileUrl: `${auth}/session`,
      responseUserProp: ({ data }: Status) =>
        data?.user && { ...data.user, hasPassword: data.user.has_usable_password },
      logoutUrl: `${auth}/session`,
      logoutMethod: 'delete',
      readFailure: (body: Status, response): Failure => ({ reason: reasonIn(body, response) }),
    },
    features: [
      cookieSession(),
      account({
        twoFactor: {
          isChallenge: awaitsCode,
          isOver: (body: Status, { status }) => status === 409 || (status === 401 && !awaitsCode(body)),
          verify: { url: `${auth}/2fa/authenticate`, body: codeAlone },
        },
        emailLogin: given.emailLogin && {
          send: { url: `${auth}/code/request`, accepts: awaits('login_by_code') },
          verify: { url: `${auth}/code/confirm`, body: codeAlone },
          link: false,
        },
        passwordReset: {
          by: given.resetByCode ? 'code' : 'link',
          request: { url: `${auth}/password/request`, accepts },
          reset: { url: `${auth}/password/reset`, body: keyed, accepts },
        },
        emailVerification: given.emailVerification && {
          by: given.verifyByCode ? 'code' : 'link',
          verify: { url: `${auth}/email/verify`, body: keyed, accepts },
          // A login is what has the mail sent again.
          resend: false,
        },
        confirmIdentity: { url: `${auth}/reauthenticate` },
        manage: allauthManage(given.prefix, given),
      }),
      passkeySteps({
        loginOptions: { url: `${auth}/webauthn/login`, method: 'GET' },
        login: { url: `${auth}/webauthn/login`, body: credential },
        registerOptions: { url: `${webauthn}?passwordless`, method: 'GET' },
        register: { url: webauthn, body: credential },
      }),
    ],
    fields: { displayName: false, ...(given.username ? { username: 'username' } : {}) },
  };
}
