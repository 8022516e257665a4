import type { FrameworkConfiguration } from 'aurelia-framework';
import type { AuthOptions } from '../core/config/options.js';
import { coreOf } from './app-core.js';
import { AuthFilterValueConverter } from './auth-filter.js';
import { BaseConfig } from './base-config.js';

/** The plugin's entry point. `setup` is the options, or a function that is given the `BaseConfig`. */
export async function configure(
  framework: FrameworkConfiguration,
  setup?: AuthOptions | ((config: BaseConfig) => unknown),
): Promise<void> {
  const { container } = framework;
  const config = container.get(BaseConfig);
  framework.globalResources([AuthFilterValueConverter]);
  // After all plugins, so that the router and whatever they register are there.
  framework.postTask(() => {
    const core = coreOf(container);
    globalThis.document?.addEventListener('aurelia-composed', core.afterStart, { once: true });
    return core.beforeStart();
  });
  if (typeof setup === 'function') await setup(config);
  else config.configure(setup);
}
