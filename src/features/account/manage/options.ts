// How an app says what its backend lets a signed-in user do.
import type { Fields, Step, StepChanges } from '../step-options.js';

/** What a user shows to be allowed a change. */
export type Proof = { password: string } | { code: string; recovery?: boolean };

/** A proof as a step sees it. It is empty where the caller gave none. */
export interface GivenProof {
  password?: string;
  code?: string;
  recovery?: boolean;
}

export interface TwoFactorState {
  on: boolean;
  recoveryCodesLeft?: number;
}

export interface TwoFactorSetup {
  secret: string;
  /** The `otpauth:` address for a QR code. */
  uri?: string;
}

export interface RecoveryCodes {
  recoveryCodes: string[];
}

export type ItemId = string | number;

/** An ISO time, or the seconds or milliseconds since 1970. */
export type ItemTime = string | number | null;

export interface ListedPasskey {
  id: ItemId;
  name?: string | null;
  createdAt?: ItemTime;
  lastUsedAt?: ItemTime;
}

export interface ListedSession {
  id: ItemId;
  current?: boolean;
  userAgent?: string | null;
  lastActiveAt?: ItemTime;
}

/** What every step is given, beside its call's arguments. */
export interface ManageInput {
  user: Fields;
  /** The bodies of this session's latest replies, as the backend sent them, by the name of their step. */
  replies: { get?: Fields; setUp?: Fields };
}

/** A step as a function, which makes its own calls. */
type OwnCalls<Input> = Exclude<Step<Input>, StepChanges<Input> | false>;

export interface ManageChanges<Input, Result = unknown> extends StepChanges<Input> {
  /** What the page has the user type first. */
  asks?: 'password' | 'code' | false;
  /** Gives the reply the shape that the call resolves with. */
  read?(body: unknown): Result;
  /** Makes the step's calls, in place of `url`, `body` and `accepts`. */
  run?: OwnCalls<Input>;
}

export type ManageStep<Arguments, Result = unknown> =
  boolean | ManageChanges<Arguments & ManageInput, Result> | OwnCalls<Arguments & ManageInput>;

export interface ProfileChanges extends ManageChanges<{ fields: Fields } & ManageInput> {
  /** The label of each key that the user may edit. */
  keys?: Record<string, string>;
}

/** A part is off unless given: `true` for the default protocol, or how the backend differs from that. */
export interface ManageOptions {
  profile?: boolean | ProfileChanges | OwnCalls<{ fields: Fields } & ManageInput>;
  password?: ManageStep<{ current: string; next: string }>;
  email?: ManageStep<{ email: string; proof: GivenProof }>;
  twoFactor?:
    | boolean
    | {
        get?: ManageStep<object, TwoFactorState>;
        setUp?: ManageStep<{ proof: GivenProof }, TwoFactorSetup>;
        enable?: ManageStep<{ code: string }, Partial<RecoveryCodes>>;
        recoveryCodes?: ManageStep<{ proof: GivenProof }, RecoveryCodes>;
        disable?: ManageStep<{ proof: GivenProof }>;
      };
  passkeys?: boolean | { list?: ManageStep<object, ListedPasskey[]>; remove?: ManageStep<{ id: ItemId }> };
  sessions?: boolean | { list?: ManageStep<object, ListedSession[]>; end?: ManageStep<{ id: ItemId }> };
  deleteAccount?: ManageStep<{ proof: GivenProof }>;
}
