// What a step of the form is made of, apart from how it is drawn.
import type { AuthApi } from '../core/auth-api.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';
import type { Account } from '../features/account/account.js';
import type { Refused } from '../ui/failures.js';
import type { Input, InputKind } from '../ui/inputs.js';
import { type Fields, input } from './fields.js';
import type { AccountFlow, Offers } from './offers.js';
import type { Embedding } from './settings.js';
import type { TextKey } from './texts.js';

/** What steps know of the app and of what the user has typed. */
export interface StepContext {
  auth: AuthApi;
  offers: Offers;
  fields: Fields;
  offersSignup: boolean;
  embedding?: Embedding;
  /** The login, to which every step leads back. */
  login: StepMaker;
  /** A login has been refused, or an account made, so the address may be waiting for its confirmation. */
  mayBeUnverified: boolean;
  typed(kind: InputKind): string;
  /** Everything in the step's form but the slot `fields`, by the backend's keys. */
  values(): Record<string, unknown>;
  /** What the slot `fields` holds. */
  slotValues(): Record<string, unknown>;
  hasSlotFields: boolean;
  /** Sends the fields of the mail's link that led here. They leave the address unless they are refused. */
  useLink(send: (fields: object) => Promise<unknown>): Promise<void>;
  /** What "Remember me" says, or the element that holds the form. */
  loginOptions(): LoginOptions;
  /** Aborts when the step is left. */
  signal(): AbortSignal;
}

export type StepMaker = (context: StepContext) => Step;

/** What follows an action: another step, a notice, or both. */
export interface Next {
  step?: StepMaker;
  notice?: TextKey;
}

export interface Action {
  text: TextKey;
  /** What stands for `{name}` in the text. */
  name?: string;
  /** A promise holds the form until it settles. */
  run(): Next | Promise<Next>;
  /** Its promise holds nothing: a popup can be lost behind the window, and a second click brings it to the front. */
  opensWindow?: boolean;
  /** It needs the step's inputs filled in. A step's `submit` always does. */
  needsInputs?: boolean;
  /** What to say when the backend turns its secret down. */
  refused?: Refused;
}

/** A list in which `condition && action` can stand. */
export type Actions = (Action | false | undefined)[];

export interface Step {
  title: TextKey;
  intro?: TextKey;
  /** In place of an intro, the words of the element that holds the form. */
  lead?: string;
  inputs?: Input[];
  /** The link that stands by the password. */
  byPassword?: Action | false;
  /** It shows "Remember me". */
  remembers?: boolean;
  /** It shows the slot `signup`. */
  hasSignupSlot?: boolean;
  /** It shows the slot `fields`. */
  hasFieldsSlot?: boolean;
  submit?: Action | false;
  /** Other ways to sign in, as buttons. */
  ways?: Actions;
  providers?: string[];
  /** Ways to other steps, drawn as links. */
  links?: Actions;
}

export const linkTo = (text: TextKey, step: StepMaker): Action => ({ text, run: () => ({ step }) });

/** For the steps that nothing leads to unless their flow is on. */
export const serviceOf = ({ offers }: StepContext, flow: AccountFlow): Account => offers.account(flow) as Account;

/** A password manager stores the input marked `username` with the password. */
export function emailInput({ fields, embedding }: StepContext, name = 'email'): Input[] {
  return fields.username
    ? input('email', name, 'email')
    : input('email', name, 'username', { value: embedding?.identifier });
}

export function confirmation({ fields, typed }: StepContext): object {
  return fields.passwordConfirmation ? { [fields.passwordConfirmation]: typed('newPassword') } : {};
}

export function backToLogin({ offers, login }: StepContext): Action {
  return {
    text: 'toLogin',
    run() {
      (offers.account('twoFactor') ?? offers.account('emailLogin'))?.cancel();
      return { step: login };
    },
  };
}

function onward({ auth, embedding }: StepContext): Action | false {
  const { options, destinations } = auth.core();
  function run(): Next {
    destinations.go(destinations.landingPage());
    return {};
  }
  return Boolean(options.loginRedirect) && !embedding && { text: 'doneSubmit', run };
}

/** Mostly seen for a moment, until the router has loaded the next page. */
export const done: StepMaker = (context) => ({ title: 'doneTitle', submit: onward(context) });

/** After a link that may be for another account than the one that is signed in. */
export const finished: StepMaker = (context) => ({ title: 'finishedTitle', submit: onward(context) });

export const signedIn = (): Next => ({ step: done });
