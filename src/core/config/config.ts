import { AuthError } from '../base/auth-error.js';
import type { Log } from '../base/host.js';
import { isObject, type JsonObject } from '../base/json.js';
import { check, isText, listOf, object } from './checks.js';
import { KERNEL_OPTIONS } from './kernel-options.js';
import type { FeatureWithOptions, OptionRule } from './option-table.js';
import type { KernelOptions } from './options.js';
import { nearestName } from './spelling.js';

const featureList = listOf(
  'what the feature functions return, each called',
  (item) => isObject(item) && isText(item.feature),
);

/** The options in force, and the one way to change them. */
export class Config<Options extends KernelOptions = KernelOptions, Shown extends Options = Options> {
  /** Always the same object, so a reference to it follows later calls of `configure`. */
  readonly current = { features: [] } as unknown as Shown;
  /** @internal The entry's features and the app's, each after those that it needs. */
  features: FeatureWithOptions[] = [];
  /** @internal Set once the app has started, when its features can change no more. */
  started = false;
  /** @internal Called after each `configure`. */
  onChange?: () => void;
  private readonly log: Log;
  private readonly builtIn: FeatureWithOptions[];
  /** What the app has given for each option, so that it can be laid over a preset that comes later. */
  private readonly own = new Map<string, unknown[]>();

  /** `builtIn` are the features that the entry brings. */
  constructor(log: Log, builtIn: KernelOptions['features'] = []) {
    this.log = log;
    this.builtIn = merged([], builtIn);
    this.setDefaults(KERNEL_OPTIONS);
    this.setFeatures(this.builtIn);
  }

  /** Lays options over the present ones. If one is wrong, it throws and changes nothing. */
  configure(options: Partial<Options> = {}): void {
    check('The options', options, object);
    const { features: listed = [], ...given } = withoutSecrets(options as Partial<KernelOptions>, this.log);
    const earlier = this.current.backend;
    const { backend = earlier } = given;
    const brought = backend?.features ?? [];
    check('features', listed, featureList);
    check('backend.features', brought, featureList);
    const named = [...this.current.features, ...listed];
    const ownFeatures = merged([], named).filter((feature) => named.includes(feature));
    const features = merged(this.builtIn, [...brought, ...ownFeatures.map((feature) => laidOver(brought, feature))]);
    const added = features.find((feature) => !this.features.includes(feature));
    if (added && this.started) {
      throw new AuthError('config', `The feature ${added.feature} came too late. List it before the app starts.`);
    }

    const tables = [KERNEL_OPTIONS, ...features.map((feature) => feature.options?.() ?? {})];
    const rules = new Map(tables.flatMap((table) => Object.entries<OptionRule>(table)));
    const ownValues = this.checked(given, rules);
    const isNewBackend = backend !== earlier;
    const preset = withoutSecrets((isNewBackend && backend?.options) || {}, this.log);
    const presetValues = this.checked(preset, rules, 'backend.options.');

    this.setFeatures(features);
    this.current.features = ownFeatures;
    for (const [name, rule] of rules) {
      if (presetValues.has(name) || (isNewBackend && name in (earlier?.options ?? {}))) {
        (this.current as JsonObject)[name] = rule[0];
        const layers = [presetValues.get(name), ...(this.own.get(name) ?? [])];
        for (const value of layers) if (value !== undefined) this.set(name, value, rule);
      }
      if (ownValues.has(name)) this.setOwn(name, ownValues.get(name), rule);
    }
    this.onChange?.();
  }

  /** The values that have a rule, each of which they pass. */
  private checked(values: object, rules: Map<string, OptionRule>, prefix = ''): Map<string, unknown> {
    const known = Object.entries(values).filter(([name, value]) => {
      const rule = rules.get(name);
      if (rule) check(prefix + name, value, rule[1]);
      else
        this.log.warn(`The option ${prefix}${name} is unknown and has no effect. ${adviceOn(name, [...rules.keys()])}`);
      return rule;
    });
    return new Map(known);
  }

  private setOwn(name: string, value: unknown, rule: OptionRule): void {
    const [, , merge] = rule;
    this.own.set(name, [...((merge && this.own.get(name)) ?? []), value]);
    this.set(name, value, rule);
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

function adviceOn(unknownName: string, names: string[]): string {
  const meant = nearestName(unknownName, [...names, 'features']);
  return meant ? `Is it ${meant}?` : `The manual's "Moving over" lists what replaces another plugin's.`;
}

/** One list of both, with each feature after those that it needs. A later one replaces an earlier one of its name. */
function merged(present: FeatureWithOptions[], more: FeatureWithOptions[]): FeatureWithOptions[] {
  return more.reduce((list, feature) => {
    if (list.includes(feature)) return list;
    const others = list.filter((each) => each.feature !== feature.feature);
    return [...merged(others, feature.needs ?? []), feature];
  }, present);
}

/** An app's feature, joined with the one of its name that a preset brings, if it can be. */
function laidOver(brought: FeatureWithOptions[], feature: FeatureWithOptions): FeatureWithOptions {
  const base = brought.find((each) => each.feature === feature.feature);
  return (base && feature.over?.(base)) ?? feature;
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
