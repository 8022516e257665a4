// The default protocol of each flow, with the app's changes laid over it.
import { valueAt } from '../../core/base/json.js';
import { callback, flag, oneOf } from '../../core/config/checks.js';
import { confirmStep, type ManagedParts, managedParts, type ManagedStep } from './manage/steps.js';
import { flowOf, type Reader, readObject, stepOr, valueOr } from './option-readers.js';
import type { AccountOptions, MailInput } from './options.js';
import type { Fields, Step } from './step-options.js';
import type { StepFunction } from './step.js';

/** A flow's options with nothing left out, and each step as a function. */
export type Flow<Options> = {
  [Key in keyof Options]-?: Key extends `is${string}` | 'methods' | 'recovery' | 'by'
    ? NonNullable<Options[Key]>
    : NonNullable<Options[Key]> extends Step<infer Input>
      ? StepFunction<Input>
      : never;
};

type FlowName = Exclude<keyof AccountOptions, 'manage' | 'confirmIdentity'>;

/** The flows that are on. */
export type Flows = { [Name in FlowName]?: Flow<Exclude<AccountOptions[Name], boolean | undefined>> } & {
  manage: ManagedParts;
  confirmIdentity?: ManagedStep;
};

const mailStep = (url: string): Reader<StepFunction<MailInput>> =>
  stepOr(url, ({ fields, email }) => ({ ...fields, email }));
const linkStep = (url: string): Reader<StepFunction<{ fields: Fields }>> => stepOr(url, ({ fields }) => fields);

export function flowsOf(options: AccountOptions): Flows {
  const by = valueOr<'link' | 'code'>('link', oneOf('link', 'code'));
  return readObject<Flows>('account', options, {
    twoFactor: flowOf<NonNullable<Flows['twoFactor']>>({
      isChallenge: valueOr((body) => valueAt(body, 'two_factor') === true, callback),
      isOver: valueOr((_body, { status }) => status === 410, callback),
      methods: valueOr((body) => valueAt(body, 'methods'), callback),
      recovery: valueOr(true, flag),
      send: stepOr('/auth/two-factor/send', ({ replies, method, fields }) => ({
        ...fields,
        challenge: replies.login.challenge,
        method,
      })),
      verify: stepOr('/auth/two-factor', ({ replies, method, fields, recovery, code }) => ({
        ...fields,
        [recovery ? 'recovery_code' : 'code']: code,
        challenge: replies.login.challenge,
        method,
      })),
    }),
    emailLogin: flowOf<NonNullable<Flows['emailLogin']>>({
      send: mailStep('/auth/email-code'),
      verify: stepOr('/auth/email-code/verify', ({ fields, email, code }) => ({ ...fields, email, code })),
      link: linkStep('/auth/email-code/verify'),
    }),
    passwordReset: flowOf({ by, request: mailStep('/auth/forgot-password'), reset: linkStep('/auth/reset-password') }),
    emailVerification: flowOf({
      by,
      verify: linkStep('/auth/verify-email'),
      resend: mailStep('/auth/verify-email/resend'),
    }),
    manage: managedParts,
    confirmIdentity: confirmStep,
  });
}
