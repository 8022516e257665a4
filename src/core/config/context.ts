import type { Events } from '../base/events.js';
import type { Host } from '../base/host.js';
import type { KernelOptions } from './options.js';

/** What every part of the kernel is built with. `Options` are those that a feature adds. */
export interface Context<Options = unknown> {
  /** Read at each use, since `configure` may be called again. */
  options: KernelOptions & Options;
  host: Host;
  events: Events;
  /** Logs each distinct warning once. */
  warn(message: string): void;
  /** Aborts when the app stops: listeners, channels and timers end with it. */
  lifetime: AbortSignal;
}
