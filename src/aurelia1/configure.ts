import type { FrameworkConfiguration } from 'aurelia-framework';
import type { AuthOptions } from '../features/all-options.js';
import { coreOf, type Edition, pluginLog } from './app-core.js';
import { type AuthFilterBase, ruleConverter } from './converters.js';
import { packagesToUpdate } from './older/too-old.js';

/** What an entry's `configure` does. */
export async function configurePlugin(
  framework: FrameworkConfiguration,
  edition: Edition,
  Filter: new () => AuthFilterBase,
  setup?: AuthOptions | ((config: InstanceType<Edition['Config']>) => unknown),
): Promise<void> {
  const { container, aurelia } = framework;
  for (const update of packagesToUpdate(aurelia))
    pluginLog().warn(`This app's Aurelia is too old for signing in to work. Update ${update} or later.`);
  const config = container.get(edition.Config);
  // After all plugins, so that the router and whatever they register are there.
  framework.postTask(() => {
    // Before 1.3, the framework's `globalResources` takes no class.
    aurelia.resources.registerValueConverter('authFilter', container.get(Filter));
    aurelia.resources.registerValueConverter('authAllows', ruleConverter(container, edition, true));
    aurelia.resources.registerValueConverter('authDenies', ruleConverter(container, edition, false));
    const core = coreOf(container, edition);
    globalThis.document?.addEventListener('aurelia-composed', core.afterStart, { once: true });
    return core.beforeStart();
  });
  if (typeof setup === 'function') await setup(config);
  else config.configure(setup);
}
