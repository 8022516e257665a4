import { AuthError } from '../base/auth-error.js';
import type { Log } from '../base/host.js';
import { isObject, type JsonObject } from '../base/json.js';
import { check, isText, listOf, object } from './checks.js';
import { KERNEL_OPTIONS } from './kernel-options.js';
import type { FeatureWithOptions, OptionRule } from './option-table.js';
import type { KernelOptions } from './options.js';

const featureList = listOf(
  'what the feature functions return, each called',
  (item) => isObject(item) && isText(item.feature),
);

/** The options in force, and the one way to change them. */
export class Config<Options extends KernelOptions = KernelOptions> {
  /** Always the same object, so a reference to it follows later calls of `configure`. */
  readonly current = { features: [] } as unknown as Options;
  /** @internal The entry's features and the app's, each after those that it needs. */
  features: FeatureWithOptions[] = [];
  /** @internal Set once the app has started, when its features can change no more. */
  started = false;
  /** @internal Called after each `configure`. */
  onChange?: () => void;
  private readonly log: Log;

  /** `builtIn` are the features that the entry brings. */
  constructor(log: Log, builtIn: KernelOptions['features'] = []) {
    this.log = log;
    this.setDefaults(KERNEL_OPTIONS);
    this.setFeatures(merged([], builtIn));
  }

  /** Lays options over the present ones. If one is wrong, it throws and changes nothing. */
  configure(options: Partial<Options> = {}): void {
    check('The options', options, object);
    const { features: listed = [], ...given } = withoutSecrets(options, this.log);
    check('features', listed, featureList);
    const features = merged(this.features, listed);
    const added = features.find((feature) => !this.features.includes(feature));
    if (added && this.started) {
      throw new AuthError('config', `The feature ${added.feature} came too late. List it before the app starts.`);
    }

    const tables = [KERNEL_OPTIONS, ...features.map((feature) => feature.options?.() ?? {})];
    const rules = new Map(tables.flatMap((table) => Object.entries<OptionRule>(table)));
    for (const [name, value] of Object.entries(given)) {
      const rule = rules.get(name);
      if (rule) check(name, value, rule[1]);
      else
        this.log.warn(
          `The option ${name} is unknown and has no effect. The manual's "Moving over" lists what replaces another plugin's.`,
        );
    }

    this.setFeatures(features);
    const named = [...this.current.features, ...listed];
    this.current.features = features.filter((feature) => named.includes(feature));
    for (const [name, value] of Object.entries(given)) {
      const rule = rules.get(name);
      if (rule) this.set(name, value, rule);
    }
    this.onChange?.();
  }

  private set(name: string, value: unknown, [, , merge]: OptionRule): void {
    const current = this.current as JsonObject;
    current[name] = merge ? merge(value, current[name], this.log) : value;
  }

  private setDefaults(table: Record<string, OptionRule>): void {
    for (const [name, rule] of Object.entries(table)) {
      const current = this.current as JsonObject;
      const present = current[name];
      current[name] = rule[0];
      // A feature may take over an option of one that it needs, and what the app has set stays.
      if (present) this.set(name, present, rule);
    }
  }

  private setFeatures(features: FeatureWithOptions[]): void {
    for (const feature of features) {
      if (!this.features.includes(feature)) this.setDefaults(feature.options?.() ?? {});
    }
    this.features = features;
  }
}

/** One list of both, with each feature after those that it needs. A later one replaces an earlier one of its name. */
function merged(present: FeatureWithOptions[], more: FeatureWithOptions[]): FeatureWithOptions[] {
  return more.reduce((list, feature) => {
    if (list.includes(feature)) return list;
    const others = list.filter((each) => each.feature !== feature.feature);
    return [...merged(others, feature.needs ?? []), feature];
  }, present);
}

/** A copy without undefined values, and without a client secret, which is thus never sent. */
export function withoutSecrets<Fields extends object>(fields: Fields, log: Log): Fields {
  const entries = Object.entries(fields).filter(([name, value]) => {
    const isSecret = /^client_?secret$/i.test(name);
    if (isSecret)
      log.warn(`${name} is ignored: anyone can read a browser app. Move it to the backend, and replace it.`);
    return !isSecret && value !== undefined;
  });
  return Object.fromEntries(entries) as Fields;
}
