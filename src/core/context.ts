import type { CurrentOptions } from './config/options.js';
import type { Events } from './events.js';
import type { Host } from './host.js';

/** What every part of the core is built with. */
export interface Context {
  /** Read at each use, since `configure` may be called again. */
  options: CurrentOptions;
  host: Host;
  events: Events;
  /** Logs each distinct warning once. */
  warn(message: string): void;
  /** Aborts when the app stops: listeners, channels and timers end with it. */
  lifetime: AbortSignal;
}
