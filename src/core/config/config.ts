import type { Log } from '../host.js';
import { isProvider } from '../sign-in/provider.js';
import { defaults } from './defaults.js';
import type { AuthOptions, CurrentOptions, ProviderConfig } from './options.js';
import { providerDefaults } from './presets.js';
import { OPTION_CHECKS, validate } from './validation.js';

/** The options in force, and the one way to change them. */
export class Config {
  /** Always the same object, so a reference to it follows later calls of `configure`. */
  readonly current: CurrentOptions = defaults();
  /** @internal Called after each `configure`. */
  onChange?: () => void;
  private readonly log: Log;

  constructor(log: Log) {
    this.log = log;
  }

  /** Lays options over the present ones. If one is wrong, it throws and changes nothing. */
  configure(options: AuthOptions = {}): void {
    validate(options);
    const { current, log } = this;
    const { providers = {}, ...plain } = usable(options, log);
    for (const [name, value] of Object.entries(plain)) {
      if (Object.hasOwn(OPTION_CHECKS, name)) Object.assign(current, { [name]: value });
      else log.warn(`The option ${name} is unknown and has no effect.`);
    }
    for (const [name, given] of Object.entries(providers)) {
      const provider = isProvider(given) ? given : mergeProvider(name, current.providers[name], usable(given, log));
      current.providers = { ...current.providers, [name]: provider };
    }
    this.onChange?.();
  }
}

/** A copy without undefined values, and without a client secret, which is thus never sent. */
function usable<Fields extends object>(fields: Fields, log: Log): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter(([name, value]) => {
      const secret = /^client_?secret$/i.test(name);
      if (secret)
        log.warn(`${name} is ignored: anyone can read a browser app. Move it to the backend, and replace it.`);
      return !secret && value !== undefined;
    }),
  ) as Fields;
}

function mergeProvider(
  name: string,
  present: CurrentOptions['providers'][string] | undefined,
  given: ProviderConfig,
): ProviderConfig {
  const base = present && !isProvider(present) ? present : {};
  return {
    ...providerDefaults(given.name ?? name),
    ...base,
    ...given,
    popupOptions: { ...base.popupOptions, ...given.popupOptions },
  };
}
