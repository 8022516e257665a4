import { AppLink } from '../../core/app-link.js';

/** What the service needs of its feature. */
export interface Stay {
  stay(): void;
}

/** Tells when a session is about to end for want of input, and keeps it. */
export class IdleLogout {
  static inject: unknown[] = [AppLink];
  /** Counts down during the warning, and is null otherwise. A plain property, so bindings observe it. */
  secondsLeft: number | null = null;
  private readonly link: AppLink;

  /** @internal */
  constructor(link: AppLink) {
    this.link = link;
  }

  /** Starts the idle time afresh, in every tab of the session. It does not bring back one whose time is up. */
  stay(): Promise<void> {
    return this.link.run('idleLogout', async (feature: Stay) => feature.stay());
  }
}
