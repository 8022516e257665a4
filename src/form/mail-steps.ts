// The flows that go by a mail: its login, a forgotten password, and the confirmation of an address.
import type { Input } from '../ui/inputs.js';
import { input } from './fields.js';
import {
  type Action,
  backToLogin,
  confirmation,
  done,
  emailInput,
  finished,
  linkTo,
  type Next,
  serviceOf,
  signedIn,
  type Step,
  type StepContext,
  type StepMaker,
} from './step.js';
import type { TextKey } from './texts.js';

const codeInput = ({ fields }: StepContext): Input[] =>
  input('code', 'code', 'one-time-code', { isNumeric: fields.numericCode });

const newPasswordInput = (): Input[] => input('newPassword', 'password', 'new-password');

/** A reset or a verification signs in only with some backends. A session from before it may be another account's. */
async function redeem({ auth, login }: StepContext, notice: TextKey, call: () => Promise<unknown>): Promise<Next> {
  const earlier = auth.authenticated ? auth.core().session.signal() : undefined;
  await call();
  if (!auth.authenticated) return { step: login, notice };
  return { step: earlier?.aborted === false ? finished : done, notice };
}

interface Request {
  title: TextKey;
  text: TextKey;
  ask(email: string, options: { fields: object }): Promise<unknown>;
  /** The step for the code, if the mail holds one. */
  codeStep?: StepMaker | false;
}

async function haveMailSent({ typed, slotValues }: StepContext, { ask, codeStep }: Request): Promise<Next> {
  await ask(typed('email'), { fields: slotValues() });
  return { step: codeStep || undefined, notice: 'mailSent' };
}

function askForMail(context: StepContext, request: Request): Step {
  const { title, text, codeStep } = request;
  return {
    title,
    inputs: emailInput(context),
    hasFieldsSlot: true,
    submit: { text, run: () => haveMailSent(context, request) },
    // A phone may reload the page while the user reads the mail.
    links: [codeStep && { ...linkTo('haveCode', codeStep), needsInputs: true }, backToLogin(context)],
  };
}

/** A CAPTCHA, or an address that is not known yet, needs the step that asks for the mail. */
function sendAgain(context: StepContext, request: Request, ask: StepMaker): Action {
  const needsStep = (): boolean => context.hasSlotFields || !context.typed('email');
  return { text: 'sendAgain', run: () => (needsStep() ? { step: ask } : haveMailSent(context, request)) };
}

function loginRequest(context: StepContext): Request {
  const byCode = Boolean(context.offers.account('emailLogin', 'verify'));
  return {
    title: 'mailTitle',
    text: byCode ? 'mailSubmit' : 'resendSubmit',
    ask: (email, options) =>
      serviceOf(context, 'emailLogin').sendLoginCode(email, { ...context.loginOptions(), ...options }),
    codeStep: byCode && loginByCode,
  };
}

export function mail(context: StepContext): Step {
  return { ...askForMail(context, loginRequest(context)), remembers: context.offers.remembers && !context.embedding };
}

function loginByCode(context: StepContext): Step {
  const { typed, loginOptions } = context;
  const account = serviceOf(context, 'emailLogin');
  return {
    title: 'mailCodeTitle',
    inputs: codeInput(context),
    submit: {
      text: 'codeSubmit',
      refused: 'wrongCode',
      run: () => account.verifyCode(typed('code'), { ...loginOptions(), email: typed('email') }).then(signedIn),
    },
    links: [sendAgain(context, loginRequest(context), mail), backToLogin(context)],
  };
}

export function loginByLink(context: StepContext): Step {
  const account = serviceOf(context, 'emailLogin');
  const run = (): Promise<Next> => context.useLink((fields) => account.loginWithLink(fields)).then(signedIn);
  return {
    title: 'linkTitle',
    submit: { text: 'linkSubmit', refused: 'wrongLink', run },
    links: [context.offers.account('emailLogin', 'send') ? linkTo('newLink', mail) : backToLogin(context)],
  };
}

function resetRequest(context: StepContext): Request {
  const byCode = context.offers.byCode('passwordReset');
  return {
    title: 'forgotTitle',
    text: byCode ? 'sendCode' : 'forgotSubmit',
    ask: (email, options) => serviceOf(context, 'passwordReset').requestPasswordReset(email, options),
    codeStep: byCode && resetByCode,
  };
}

export const forgot: StepMaker = (context) => askForMail(context, resetRequest(context));

function savePassword(context: StepContext, proof: object): Promise<unknown> {
  const fields = {
    ...context.slotValues(),
    ...proof,
    password: context.typed('newPassword'),
    ...confirmation(context),
  };
  return serviceOf(context, 'passwordReset').resetPassword(fields, context.embedding?.loginOptions());
}

const typedProof = ({ typed }: StepContext): object => ({ email: typed('email'), code: typed('code') });

export function resetByCode(context: StepContext): Step {
  const run = (): Promise<Next> => redeem(context, 'passwordChanged', () => savePassword(context, typedProof(context)));
  return {
    title: 'resetTitle',
    inputs: [...emailInput(context), ...codeInput(context), ...newPasswordInput()],
    hasFieldsSlot: true,
    submit: { text: 'resetSubmit', refused: 'wrongCode', run },
    links: [
      context.offers.account('passwordReset', 'request') && sendAgain(context, resetRequest(context), forgot),
      backToLogin(context),
    ],
  };
}

export function resetByLink(context: StepContext): Step {
  const run = (): Promise<Next> =>
    redeem(context, 'passwordChanged', () => context.useLink((fields) => savePassword(context, fields)));
  return {
    title: 'resetTitle',
    inputs: newPasswordInput(),
    hasFieldsSlot: true,
    submit: { text: 'resetSubmit', refused: 'wrongLink', run },
    links: [context.offers.account('passwordReset', 'request') ? linkTo('newLink', forgot) : backToLogin(context)],
  };
}

function verifyRequest(context: StepContext): Request {
  const byCode = context.offers.byCode('emailVerification');
  return {
    title: 'verifyTitle',
    text: byCode ? 'sendCode' : 'resendSubmit',
    ask: (email, options) => serviceOf(context, 'emailVerification').resendVerification(email, options),
    codeStep: byCode && verifyByCode,
  };
}

export const resend: StepMaker = (context) => askForMail(context, verifyRequest(context));

/** The way from the login to a confirmation, if the backend has one that begins here. */
export function confirmAddress({ offers }: StepContext): Action | undefined {
  if (offers.byCode('emailVerification')) return linkTo('toResend', verifyByCode);
  return offers.account('emailVerification', 'resend') && linkTo('toResend', resend);
}

export function verifyByCode(context: StepContext): Step {
  const account = serviceOf(context, 'emailVerification');
  const verify = (): Promise<unknown> => account.verifyEmail(typedProof(context), context.embedding?.loginOptions());
  return {
    title: 'verifyTitle',
    inputs: [...emailInput(context), ...codeInput(context)],
    submit: { text: 'verifySubmit', refused: 'wrongCode', run: () => redeem(context, 'emailVerified', verify) },
    links: [
      context.offers.account('emailVerification', 'resend') && sendAgain(context, verifyRequest(context), resend),
      backToLogin(context),
    ],
  };
}

export function verifyByLink(context: StepContext): Step {
  const account = serviceOf(context, 'emailVerification');
  const verify = (): Promise<unknown> => context.useLink((fields) => account.verifyEmail(fields));
  return {
    title: 'verifyTitle',
    submit: { text: 'verifySubmit', refused: 'wrongLink', run: () => redeem(context, 'emailVerified', verify) },
    links: [context.offers.account('emailVerification', 'resend') ? linkTo('newLink', resend) : backToLogin(context)],
  };
}
