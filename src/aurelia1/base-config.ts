import { LogManager } from 'aurelia-framework';
import { Config } from '../core/config/config.js';

export const LOGGER_ID = 'aurelia-signin';

/** The plugin's options: `configure(options)` sets them, and `current` shows them. */
export class BaseConfig extends Config {
  constructor() {
    super(LogManager.getLogger(LOGGER_ID));
  }
}
