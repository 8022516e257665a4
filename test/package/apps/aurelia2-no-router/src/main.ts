import { Aurelia, customElement, resolve } from 'aurelia';
import { AuthConfiguration, IAuthService } from 'aurelia-signin/aurelia2';

@customElement({
  name: 'one-page',
  template: `
    <button if.bind="auth.authenticated" click.trigger="auth.logout()">Log out</button>
    <button else click.trigger="auth.login('demo@example.com', 'right')">Log in</button>`,
})
class OnePage {
  readonly auth = resolve(IAuthService);
}

void Aurelia.register(AuthConfiguration).app({ host: document.body, component: OnePage }).start();
