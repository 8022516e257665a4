// The steps of the form. They lead to one another, so they share a file.
import type { AuthApi } from '../core/auth-api.js';
import { type Input, input } from './fields.js';
import { type AccountFlow, type AccountService } from './offers.js';
import { type Action, linkTo, type Next, type Step, type StepContext } from './step.js';
import type { TextKey } from './texts.js';

const signedIn = (): Next => ({ step: done });

/** A reset or a verification signs in only with some backends. */
const afterLink = (auth: AuthApi, notice: TextKey): Next => ({ step: auth.authenticated ? done : login, notice });

/** For the steps that nothing leads to unless their flow is on. */
const serviceOf = ({ offers }: StepContext, flow: AccountFlow): AccountService =>
  offers.account(flow) as AccountService;

/** A password manager stores the input marked `username` with the password. */
function emailInput({ fields }: StepContext, name = 'email'): Input[] {
  return input('email', name, fields.username ? 'email' : 'username');
}

function confirmation({ fields, typed }: StepContext): object {
  return fields.passwordConfirmation ? { [fields.passwordConfirmation]: typed('newPassword') } : {};
}

function bodyOf({ fields, values }: StepContext, more: object): object {
  const body = { ...values(), ...more };
  return fields.root ? { [fields.root]: body } : body;
}

function backToLogin(context: StepContext): Action {
  return {
    text: 'toLogin',
    run() {
      (context.offers.account('twoFactor') ?? context.offers.account('emailLogin'))?.cancel();
      return { step: login };
    },
  };
}

export function login(context: StepContext): Step {
  const { auth, offers, fields, loginOptions } = context;
  const { passkeys } = offers;
  const who = input(
    fields.username ? 'username' : 'email',
    fields.identifier || fields.username || fields.email,
    passkeys ? 'username webauthn' : 'username',
  );
  const hasPassword = Boolean(fields.password);
  return {
    title: 'loginTitle',
    inputs: hasPassword ? [...who, ...input('password', fields.password, 'current-password')] : [],
    remembers: offers.remembers || Boolean(fields.remember),
    submit: hasPassword && {
      text: 'loginSubmit',
      refused: 'wrongLogin',
      run() {
        const remember = fields.remember ? { [fields.remember]: loginOptions().remember } : {};
        return auth.login(bodyOf(context, { ...fields.fixed, ...remember }), loginOptions()).then(signedIn);
      },
    },
    ways: [
      passkeys && {
        text: 'withPasskey',
        refused: 'wrongPasskey',
        run: () => passkeys.signIn({ ...loginOptions(), signal: context.signal() }).then(signedIn),
      },
      offers.account('emailLogin') && linkTo('withMail', mail),
    ],
    providers: offers.providers,
    links: [
      hasPassword && offers.account('passwordReset') && linkTo('toForgot', forgot),
      context.offersSignup && linkTo('toSignup', signup),
      context.mayBeUnverified && offers.account('emailVerification') && linkTo('toResend', resend),
    ],
  };
}

export function signup(context: StepContext): Step {
  const { auth, offers, fields } = context;
  const { options, guard } = auth.core();

  async function run(): Promise<Next> {
    // On the login page, nothing would say that the account has been made.
    const stays = !options.loginOnSignup && guard.isLoginPage(options.signupRedirect || null);
    await auth.signup(bodyOf(context, confirmation(context)), { redirect: stays });
    if (options.loginOnSignup) return signedIn();
    return { step: login, notice: offers.account('emailVerification') ? 'signedUpUnverified' : 'signedUp' };
  }

  return {
    title: 'signupTitle',
    inputs: [
      ...input('displayName', fields.displayName, 'name'),
      ...input('username', fields.username, 'username'),
      ...emailInput(context, fields.email),
      ...input('newPassword', fields.password, 'new-password'),
    ],
    hasExtraFields: true,
    submit: { text: 'signupSubmit', run },
    providers: offers.providers,
    links: [backToLogin(context)],
  };
}

export function secondFactor(context: StepContext): Step {
  const account = serviceOf(context, 'twoFactor');
  return {
    title: 'codeTitle',
    intro: 'codeIntro',
    inputs: input('code', 'code', 'one-time-code'),
    submit: {
      text: 'codeSubmit',
      refused: 'wrongCode',
      run: () => account.verifyCode(context.typed('code')).then(signedIn),
    },
    links: [
      context.offers.sendsCodes && {
        text: 'sendCode',
        run: () => account.sendCode().then(() => ({ notice: 'codeSent' })),
      },
      linkTo('toRecovery', recovery),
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

async function sendLoginCode(context: StepContext): Promise<Next> {
  await serviceOf(context, 'emailLogin').sendLoginCode(context.typed('email'), context.loginOptions());
  return { step: mailCode, notice: 'mailSent' };
}

export function mail(context: StepContext): Step {
  return {
    title: 'mailTitle',
    inputs: emailInput(context),
    remembers: context.offers.remembers,
    submit: { text: 'mailSubmit', run: () => sendLoginCode(context) },
    // A phone may reload the page while the user reads the mail.
    links: [{ ...linkTo('haveCode', mailCode), needsInputs: true }, backToLogin(context)],
  };
}

function mailCode(context: StepContext): Step {
  const { typed, loginOptions } = context;
  const account = serviceOf(context, 'emailLogin');
  return {
    title: 'mailCodeTitle',
    inputs: input('code', 'code', 'one-time-code'),
    submit: {
      text: 'codeSubmit',
      refused: 'wrongCode',
      run: () => account.verifyCode(typed('code'), { ...loginOptions(), email: typed('email') }).then(signedIn),
    },
    links: [{ text: 'sendAgain', run: () => sendLoginCode(context) }, backToLogin(context)],
  };
}

function askForLink(context: StepContext, title: TextKey, text: TextKey, ask: (email: string) => unknown): Step {
  async function run(): Promise<Next> {
    await ask(context.typed('email'));
    return { notice: 'mailSent' };
  }
  return { title, inputs: emailInput(context), submit: { text, run }, links: [backToLogin(context)] };
}

export function forgot(context: StepContext): Step {
  const account = serviceOf(context, 'passwordReset');
  return askForLink(context, 'forgotTitle', 'forgotSubmit', (email) => account.requestPasswordReset(email));
}

export function resend(context: StepContext): Step {
  const account = serviceOf(context, 'emailVerification');
  return askForLink(context, 'verifyTitle', 'resendSubmit', (email) => account.resendVerification(email));
}

export function reset(context: StepContext): Step {
  const { auth, typed } = context;
  async function run(): Promise<Next> {
    const fields = { ...context.link(), password: typed('newPassword'), ...confirmation(context) };
    await serviceOf(context, 'passwordReset').resetPassword(fields);
    return afterLink(auth, 'passwordChanged');
  }
  return {
    title: 'resetTitle',
    inputs: input('newPassword', 'password', 'new-password'),
    submit: { text: 'resetSubmit', refused: 'wrongLink', run },
    links: [linkTo('newLink', forgot)],
  };
}

export function verify(context: StepContext): Step {
  const { auth } = context;
  async function run(): Promise<Next> {
    await serviceOf(context, 'emailVerification').verifyEmail(context.link());
    return afterLink(auth, 'emailVerified');
  }
  return {
    title: 'verifyTitle',
    submit: { text: 'verifySubmit', refused: 'wrongLink', run },
    links: [linkTo('newLink', resend)],
  };
}

export function link(context: StepContext): Step {
  const account = serviceOf(context, 'emailLogin');
  const run = (): Promise<Next> => account.loginWithLink(context.link()).then(signedIn);
  return {
    title: 'linkTitle',
    submit: { text: 'linkSubmit', refused: 'wrongLink', run },
    links: [linkTo('newLink', mail)],
  };
}

/** Mostly seen for a moment, until the router has loaded the next page. */
export function done({ auth }: StepContext): Step {
  const { options, destinations } = auth.core();
  function run(): Next {
    destinations.go(destinations.landingPage());
    return {};
  }
  return { title: 'doneTitle', submit: Boolean(options.loginRedirect) && { text: 'doneSubmit', run } };
}
