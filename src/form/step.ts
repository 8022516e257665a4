// What a step of the form is made of, apart from how it is drawn.
import type { AuthApi } from '../core/auth-api.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';
import type { AuthFormFields } from '../core/config/form-fields.js';
import type { Input, InputKind } from './fields.js';
import type { Offers } from './offers.js';
import type { TextKey } from './texts.js';

/** What steps know of the app and of what the user has typed. */
export interface StepContext {
  auth: AuthApi;
  offers: Offers;
  fields: Required<AuthFormFields>;
  offersSignup: boolean;
  /** A login has been refused, or an account made, so the address may be waiting for its confirmation. */
  mayBeUnverified: boolean;
  typed(kind: InputKind): string;
  /** Everything in the step's form, by the backend's keys. */
  values(): Record<string, unknown>;
  /** The fields of the mail link that led here. */
  link(): object;
  /** What "Remember me" says. */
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
  /** A promise holds the form until it settles. */
  run(): Next | Promise<Next>;
  /** It needs the step's inputs filled in. A step's `submit` always does. */
  needsInputs?: boolean;
  /** What to say when the backend refuses and gives no sentence of its own. */
  refused?: TextKey;
}

/** A list in which `condition && action` can stand. */
export type Actions = (Action | false | undefined)[];

export interface Step {
  title: TextKey;
  intro?: TextKey;
  inputs?: Input[];
  /** It shows "Remember me". */
  remembers?: boolean;
  /** It shows the app's own signup fields. */
  hasExtraFields?: boolean;
  submit?: Action | false;
  /** Other ways to sign in, as buttons. */
  ways?: Actions;
  providers?: string[];
  /** Ways to other steps, drawn as links. */
  links?: Actions;
}

export const linkTo = (text: TextKey, step: StepMaker): Action => ({ text, run: () => ({ step }) });
