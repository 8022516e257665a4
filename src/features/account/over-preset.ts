import type { FeatureWithOptions } from '../../core/config/option-table.js';

/** A feature that shows the options that it was made with. */
export interface MadeWith<Options> extends FeatureWithOptions {
  given?: Options;
}

/** One object's values laid over another's. An undefined one says nothing. */
export function laidOver<Values extends object>(base: Values | undefined, own: Values | undefined): Values {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(own ?? {}).filter(([, value]) => value !== undefined)),
  } as Values;
}

/** The part of a feature's definition that joins the app's feature with a preset's. `join` gets the preset's options. */
export function overPreset<Options>(
  given: Options,
  join: (base: Options | undefined) => FeatureWithOptions,
): Pick<MadeWith<Options>, 'given' | 'over'> {
  const joined = new WeakMap<object, FeatureWithOptions>();
  return {
    given,
    over(base: MadeWith<Options>) {
      const feature = joined.get(base) ?? join(base.given);
      joined.set(base, feature);
      return feature;
    },
  };
}
