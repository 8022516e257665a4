import { AuthForm } from '../../src/aurelia2/form.ts';
import { component, createApp } from '../aurelia2/boot.js';
import { FormPage, markupFor, optionsFor, VIEWS } from './page.js';

export async function boot(entry) {
  const withSlots = (view) => markupFor(view).replaceAll(' slot=', ' au-slot=');
  const routes = [
    { path: '', name: 'home' },
    { path: 'orders', name: 'orders', auth: true },
    ...VIEWS.map((view) => ({
      path: view,
      nav: false,
      component: component(withSlots(view), class extends FormPage {}),
    })),
  ];
  const app = createApp(document.querySelector('main'), optionsFor(entry), { routes, entry, register: [AuthForm] });
  await app.start();
  window.app = { auth: app.auth, logged: () => app.logged.map(([, message]) => message), started: true };
}
