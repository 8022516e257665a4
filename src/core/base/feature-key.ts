/** A feature's name, which carries the type of what the feature offers to its service and to other features. */
export type FeatureKey<Offer> = string & { readonly offer?: Offer };
