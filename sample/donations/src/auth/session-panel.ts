import { HttpClient, json } from 'aurelia-fetch-client';
import { inject } from 'aurelia-framework';
import { type AuthEvents, AuthService, type Subscription } from 'aurelia-signin';
import { Submission } from '../state/submission';

const PLAIN_EVENTS = [
  'auth:login',
  'auth:signup',
  'auth:authenticate',
  'auth:challenge',
  'auth:unlink',
  'auth:logout',
  'auth:refresh',
  'auth:expired',
] as const;
const MAX_ENTRIES = 8;

/** Shows what the plugin does out of sight: the token's time left, and each event. */
@inject(AuthService, HttpClient)
export class SessionPanel {
  entries: { name: string; detail: string; at: number }[] = [];
  secondsLeft = 0;
  lifeSeconds = 1;
  /** A session straight from a provider is not our server's to end. */
  isServersOwn = false;
  hasEnded = false;
  readonly renewal = new Submission();
  readonly ending = new Submission();
  private expiresAt: number | null = null;
  private subscriptions: Subscription[] = [];
  private timer?: number;

  constructor(
    readonly auth: AuthService,
    private readonly http: HttpClient,
  ) {}

  bind(): void {
    // A sign-in's event carries the reply, tokens and all, so only chosen details are shown.
    this.subscriptions = [
      ...PLAIN_EVENTS.map((name) => this.auth.on(name, () => this.record(name))),
      this.auth.on('auth:change', ({ reason }) => this.record('auth:change', reason)),
      this.auth.on('auth:error', ({ code }) => this.record('auth:error', code)),
    ];
    this.timer = window.setInterval(() => this.tick(), 1000);
    this.tick();
  }

  unbind(): void {
    clearInterval(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  renew(): Promise<void> {
    return this.renewal.run(() => this.auth.updateToken());
  }

  /** Ends the session behind the plugin's back, as an admin or a new password elsewhere would. */
  endAtServer(): Promise<void> {
    return this.ending.run(async () => {
      this.hasEnded = (await this.http.post('/auth/logout', json({}))).ok;
    });
  }

  private record(name: keyof AuthEvents, detail = ''): void {
    this.entries = [{ name, detail, at: Date.now() }, ...this.entries].slice(0, MAX_ENTRIES);
    this.tick();
  }

  private tick(): void {
    const expiresAt = this.auth.getExpiresAt();
    this.secondsLeft = Math.max(0, Math.round(((expiresAt ?? 0) - Date.now()) / 1000));
    if (expiresAt === this.expiresAt) return;
    this.expiresAt = expiresAt;
    this.lifeSeconds = this.secondsLeft || 1;
    this.isServersOwn = !this.auth.getIdTokenPayload();
    this.hasEnded = false;
  }
}
