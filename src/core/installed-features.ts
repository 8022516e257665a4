import type { FeatureKey } from './base/feature-key.js';
import type { HookLists } from './base/hooks.js';
import type { FeatureWithOptions } from './config/option-table.js';
import { type Hooks, listHooks } from './hooks.js';

export interface Installable<Kernel> extends FeatureWithOptions {
  /** Its hooks are asked before those of features that do not say so. Otherwise a later feature's come first. */
  first?: boolean;
  /** It only stands in for a feature that the app has not listed, to name that in errors. */
  isPlaceholder?: boolean;
  /** Gives its hooks, and whatever it offers to its service and to other features. The kernel's `lifetime` is then the feature's own. */
  install(kernel: Kernel): Hooks;
}

/** The features of one app. */
export interface InstalledFeatures<Kernel> {
  /** Always the same object. */
  hooks: HookLists<Hooks>;
  /** Installs a feature, in place of another of its name. */
  install(feature: Installable<Kernel>, kernel: Kernel): void;
  /** What a feature's `install` gave, if the app has that feature. */
  get<Offer>(key: FeatureKey<Offer>): Offer | undefined;
}

export function createInstalledFeatures<Kernel extends { lifetime: AbortSignal }>(): InstalledFeatures<Kernel> {
  const installed = new Map<string, { feature: Installable<Kernel>; offer: Hooks; life: AbortController }>();
  const hooks = listHooks([]);

  return {
    hooks,
    get<Offer>(key: FeatureKey<Offer>) {
      const found = installed.get(key);
      return found?.feature.isPlaceholder ? undefined : (found?.offer as Offer);
    },
    install(feature, kernel) {
      const present = installed.get(feature.feature);
      if (present?.feature === feature) return;
      present?.life.abort();
      installed.delete(feature.feature);

      const life = new AbortController();
      kernel.lifetime.addEventListener('abort', () => life.abort());
      installed.set(feature.feature, { feature, life, offer: feature.install({ ...kernel, lifetime: life.signal }) });

      const latestFirst = [...installed.values()].reverse();
      const ordered = [
        ...latestFirst.filter((each) => each.feature.first),
        ...latestFirst.filter((each) => !each.feature.first),
      ];
      Object.assign(hooks, listHooks(ordered.map(({ offer }) => offer)));
    },
  };
}
