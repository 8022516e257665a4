import type { Log } from '../base/host.js';
import type { Check } from './checks.js';
import type { Feature } from './options.js';

/** An option's default, its check and, if a new value does not simply replace the old, how the two combine. */
export type OptionRule<Value = unknown> = [initial: Value, check: Check, merge?: Merge<Value>];

// Declared as a method, so that a rule for any type of value counts as an `OptionRule<unknown>`.
type Merge<Value> = { merge(given: Value, present: Value, log: Log): Value }['merge'];

export type OptionTable<Options> = { [Name in keyof Options]-?: OptionRule<Options[Name]> };

/** What `Config` reads of a feature. */
export interface FeatureWithOptions extends Feature {
  /** The features that it builds on, which come with it. */
  needs?: FeatureWithOptions[];
  /** The feature to use in place of both this one and a preset's of the same name. It is the same at each call. */
  over?(base: FeatureWithOptions): FeatureWithOptions;
  /** A function, since a default may be the page's address, or an object that must not be shared between apps. */
  options?(): Record<string, OptionRule>;
}
