import { startForm } from '../../src/form/controller.ts';
import { startApp } from '../support/aurelia1-app.js';
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';

describe('the form inside another element', () => {
  const embedding = {
    identifier: 'ada@example.test',
    loginOptions: () => ({ remember: false, redirect: true }),
    providerOptions: () => ({ scope: 'orders' }),
  };
  let app;
  let host;
  let form;

  beforeEach(async () => {
    app = await startApp({ providers: { github: { clientId: 'c', flow: 'redirect' } } });
    host = app.host.appendChild(document.createElement('div'));
    form = startForm(host, app.auth, { signup: true }, embedding);
  });
  afterEach(() => form.stop());

  it('has the address filled in, no signup and no "Remember me", and logs in with the given options', async () => {
    const backend = fakeBackend();
    backend.on('POST /auth/login', { token: jwt() });
    expect(host.textContent).not.toMatch(/Create an account|Remember me/);
    form.focus();
    document.activeElement.value = 'secret';
    host.querySelector('.auth-submit').click();
    await until(() => app.auth.authenticated);
    expect(backend.last('POST /auth/login').json).toEqual({ email: 'ada@example.test', password: 'secret' });
    expect([localStorage.aurelia_token, sessionStorage.aurelia_token]).toEqual([undefined, app.auth.getAccessToken()]);
  });

  it('opens a provider in a popup, whatever its flow', async () => {
    const open = spyOn(window, 'open').and.returnValue(null);
    host.querySelector('[data-provider=github]').click();
    await until(() => host.querySelector('[role=alert]').textContent.includes('blocked'));
    expect(open).toHaveBeenCalledTimes(1);
  });
});
