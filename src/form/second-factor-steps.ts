// The code of a second factor, and a recovery code in its place.
import { input } from './fields.js';
import { type Action, backToLogin, linkTo, serviceOf, signedIn, type Step, type StepContext } from './step.js';
import type { TextKey } from './texts.js';

/** What backends call the usual kinds. An app's code needs no sending. */
const METHOD_TEXTS: [name: RegExp, text: TextKey][] = [
  [/totp|^app$|authenticator/i, 'byApp'],
  [/sms|phone|text/i, 'bySms'],
  [/mail/i, 'byEmail'],
];

/** A recovery code has a step of its own, and a passkey is no code. */
const NO_CHOICE = /recovery|backup|webauthn|passkey/i;
const MOST_CHOICES = 6;

function choice(context: StepContext, method: string): Action {
  const text = METHOD_TEXTS.find(([name]) => name.test(method))?.[1] ?? 'byMethod';
  const step = (later: StepContext): Step => secondFactor(later, method);
  return {
    text,
    name: method.slice(0, 40),
    run() {
      if (text === 'byApp' || !context.offers.sendsCodes) return { step };
      return serviceOf(context, 'twoFactor')
        .sendCode(method)
        .then(() => ({ step, notice: 'codeSent' }));
    },
  };
}

/** `method` is the kind that the user has chosen. Without one, the backend takes its default. */
export function secondFactor(context: StepContext, method?: string): Step {
  const { offers, fields, typed } = context;
  const account = serviceOf(context, 'twoFactor');
  const methods = offers.methods.filter((each) => !NO_CHOICE.test(each)).slice(0, MOST_CHOICES);
  const send: Action | false = offers.sendsCodes && {
    text: method ? 'sendAgain' : 'sendCode',
    run: () => account.sendCode(method).then(() => ({ notice: 'codeSent' })),
  };
  const choices = methods.map((each) => {
    const action = choice(context, each);
    return each === method ? action.text !== 'byApp' && send : action;
  });
  return {
    title: 'codeTitle',
    intro: 'codeIntro',
    inputs: input('code', 'code', 'one-time-code', { isNumeric: fields.numericCode ?? true }),
    submit: {
      text: 'codeSubmit',
      refused: 'wrongCode',
      run: () => account.verifyCode(typed('code'), { method }).then(signedIn),
    },
    links: [
      ...(methods.length > 1 ? choices : [send]),
      offers.account('twoFactor', 'recovery') && linkTo('toRecovery', recovery),
      backToLogin(context),
    ],
  };
}

function recovery(context: StepContext): Step {
  const account = serviceOf(context, 'twoFactor');
  return {
    title: 'recoveryTitle',
    inputs: input('recoveryCode', 'recovery_code', 'off'),
    submit: {
      text: 'codeSubmit',
      refused: 'wrongCode',
      run: () => account.verifyCode(context.typed('recoveryCode'), { recovery: true }).then(signedIn),
    },
    links: [linkTo('toCode', secondFactor), backToLogin(context)],
  };
}
