// The login and the signup.
import { input } from './fields.js';
import { confirmAddress, forgot, mail, verifyByCode } from './mail-steps.js';
import {
  backToLogin,
  confirmation,
  emailInput,
  linkTo,
  type Next,
  signedIn,
  type Step,
  type StepContext,
} from './step.js';

/** What is not about the user stays outside `root`. */
function bodyOf({ fields, values, slotValues }: StepContext, more: object): object {
  const body = { ...values(), ...more };
  return { ...slotValues(), ...(fields.root ? { [fields.root]: body } : body) };
}

function serverLogin({ auth, embedding }: StepContext): Step {
  async function run(): Promise<Next> {
    await auth.visitLoginPage();
    return {};
  }
  return { title: 'loginTitle', lead: embedding?.lead?.(), submit: { text: 'loginSubmit', opensWindow: true, run } };
}

export function login(context: StepContext): Step {
  const { auth, offers, fields, loginOptions, embedding } = context;
  const lead = embedding?.lead?.();
  if (embedding?.provider) return { title: 'loginTitle', lead, providers: [embedding.provider] };
  if (offers.hasLoginPage) return serverLogin(context);
  const { passkeys } = offers;
  const who = input(
    fields.username ? 'username' : 'email',
    fields.identifier || fields.username || fields.email,
    passkeys ? 'username webauthn' : 'username',
    { value: embedding?.identifier },
  );
  const hasPassword = Boolean(fields.password);
  return {
    title: 'loginTitle',
    lead,
    inputs: hasPassword ? [...who, ...input('password', fields.password, 'current-password')] : [],
    byPassword: Boolean(offers.account('passwordReset', 'request')) && linkTo('toForgot', forgot),
    hasFieldsSlot: hasPassword,
    remembers: !embedding && (offers.remembers || Boolean(fields.remember)),
    submit: hasPassword && {
      text: 'loginSubmit',
      refused: 'wrongLogin',
      run() {
        const remember = fields.remember ? { [fields.remember]: loginOptions().remember } : {};
        return auth.login({ ...fields.fixed, ...bodyOf(context, remember) }, loginOptions()).then(signedIn);
      },
    },
    ways: [
      passkeys && {
        text: 'withPasskey',
        refused: 'wrongPasskey',
        run: () => passkeys.signIn({ ...loginOptions(), signal: context.signal() }).then(signedIn),
      },
      offers.account('emailLogin', 'send') && linkTo('withMail', mail),
    ],
    providers: offers.providers,
    links: [context.offersSignup && linkTo('toSignup', signup), context.mayBeUnverified && confirmAddress(context)],
  };
}

export function signup(context: StepContext): Step {
  const { auth, offers, fields } = context;
  const { options, guard } = auth.core();

  async function run(): Promise<Next> {
    const asksForCode = offers.byCode('emailVerification') && Boolean(offers.account('emailVerification', 'verify'));
    let next = signedIn();
    await auth.signup(bodyOf(context, confirmation(context)), {
      onSignedOut({ isUnverified, mayBeTaken }) {
        const sendsMail = isUnverified || Boolean(offers.account('emailVerification'));
        const made = sendsMail ? 'signedUpUnverified' : 'signedUp';
        // Some backends answer a taken address as they do a new one.
        const perhapsMade = sendsMail ? 'checkMail' : 'signedUpIfNew';
        next = { step: asksForCode ? verifyByCode : login, notice: mayBeTaken || isUnverified ? perhapsMade : made };
        // On the login page, nothing would say what has happened.
        return asksForCode || guard.isLoginPage(options.signupRedirect || null);
      },
    });
    return next;
  }

  return {
    title: 'signupTitle',
    inputs: [
      ...input('displayName', fields.displayName, 'name'),
      ...input('username', fields.username, 'username'),
      ...emailInput(context, fields.email),
      ...input('newPassword', fields.password, 'new-password'),
    ],
    hasSignupSlot: true,
    hasFieldsSlot: true,
    submit: { text: 'signupSubmit', run },
    providers: offers.providers,
    links: [backToLogin(context)],
  };
}
