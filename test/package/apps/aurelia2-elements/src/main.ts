import { IHttpClient } from '@aurelia/fetch-client';
import { route, RouterConfiguration } from '@aurelia/router';
import { Aurelia, customElement, resolve } from 'aurelia';
import { AuthConfiguration, IAuthService } from 'aurelia-signin/aurelia2';
import { AuthAccount } from 'aurelia-signin/aurelia2/account-page';
import { AuthForm } from 'aurelia-signin/aurelia2/form';
import 'aurelia-signin/form.css';
import 'aurelia-signin/providers.css';
import { NavBar } from './nav-bar';
import { options } from './options';

@customElement({ name: 'home-page', template: '<h1>Home</h1>' })
class HomePage {}

@customElement({
  name: 'login-page',
  template: '<auth-form signup><span au-slot="footer">Terms apply.</span></auth-form>',
})
class LoginPage {}

@customElement({ name: 'account-page', template: '<auth-account></auth-account>' })
class AccountPage {}

@customElement({
  name: 'notes-page',
  template: `<label>Note <input value.bind="note"></label>
    <button click.trigger="save()">Save the note</button>
    <p if.bind="status">Saved with \${status}</p>`,
})
class NotesPage {
  note = '';
  status?: number;
  private readonly http = resolve(IHttpClient);

  async save(): Promise<void> {
    const body = new FormData();
    body.set('note', this.note);
    this.status = (await this.http.fetch('/notes', { method: 'POST', body })).status;
  }
}

@route({
  routes: [
    { path: ['', 'home'], component: HomePage, title: 'Home', nav: false },
    { path: 'login', component: LoginPage, title: 'Login', data: { auth: false } },
    { path: 'notes', component: NotesPage, title: 'Notes', data: { auth: true } },
    { path: 'account', component: AccountPage, title: 'Account', data: { auth: true } },
  ],
})
@customElement({
  name: 'my-app',
  dependencies: [NavBar],
  template: `<nav-bar></nav-bar>
    <p if.bind="auth.user">Hello, \${auth.user.name}</p>
    <p if.bind="{ roles: ['admin'] } | authAllows">You are an admin.</p>
    <au-viewport></au-viewport>`,
})
class MyApp {
  readonly auth = resolve(IAuthService);

  constructor() {
    resolve(IHttpClient).configure((config) => config.withBaseUrl(window.apiUrl));
  }
}

void Aurelia.register(
  RouterConfiguration.customize({ useUrlFragmentHash: true }),
  AuthConfiguration.customize(options),
  AuthAccount,
  AuthForm,
)
  .app({ host: document.body, component: MyApp })
  .start();
