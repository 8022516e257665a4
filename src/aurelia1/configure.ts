import type { FrameworkConfiguration } from 'aurelia-framework';
import type { Config } from '../core/config/config.js';
import type { AuthOptions, CurrentOptions } from '../features/all-options.js';
import { coreOf, type Edition } from './app-core.js';
import { ruleConverters } from './converters.js';

/** What an entry's `configure` does. */
export async function configurePlugin(
  framework: FrameworkConfiguration,
  edition: Edition,
  setup?: AuthOptions | ((config: Config<CurrentOptions>) => unknown),
): Promise<void> {
  const { container } = framework;
  framework.globalResources(ruleConverters(edition));
  const config = container.get(edition.Config);
  // After all plugins, so that the router and whatever they register are there.
  framework.postTask(() => {
    const core = coreOf(container, edition);
    globalThis.document?.addEventListener('aurelia-composed', core.afterStart, { once: true });
    return core.beforeStart();
  });
  if (typeof setup === 'function') await setup(config);
  else config.configure(setup);
}
