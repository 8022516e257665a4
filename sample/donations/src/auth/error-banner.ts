import { EventAggregator, type Subscription } from 'aurelia-event-aggregator';
import { inject } from 'aurelia-framework';
import type { NavigationInstruction } from 'aurelia-router';
import type { AuthError } from 'aurelia-signin';
import { explain, fieldErrors } from '../api/failures';

/** Shows the plugin's failures, whichever page or background renewal they come from. The plugin's elements show their own. */
@inject(EventAggregator)
export class ErrorBanner {
  message = '';
  private subscriptions: Subscription[] = [];

  constructor(private readonly events: EventAggregator) {}

  bind(): void {
    const mended = ['auth:login', 'auth:signup', 'auth:authenticate', 'auth:unlink', 'auth:refresh'];
    this.subscriptions = [
      this.events.subscribe('auth:error', (error: AuthError) => {
        // A form shows its errors beside its fields, and a popup that looks closed may still sign the user in.
        const isShown =
          fieldErrors(error) || document.querySelector('auth-form, auth-dialog dialog, auth-account [aria-busy]');
        this.message = isShown || error.code === 'popup_closed' ? '' : explain(error);
      }),
      ...mended.map((name) => this.events.subscribe(name, () => this.dismiss())),
      this.events.subscribe('router:navigation:success', ({ instruction }: { instruction: NavigationInstruction }) => {
        // An ended session leads to the login page, where the message must still be read.
        if (instruction.config.name !== 'login') this.dismiss();
      }),
    ];
  }

  unbind(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  dismiss(): void {
    this.message = '';
  }
}
