import { createAurelia, moduleOf, shell, withView } from '../support/aurelia1-boot.js';
import { LogManager } from 'aurelia-framework';
import { AuthForm } from '../../src/form.ts';
import { FormPage, markupFor, optionsFor, VIEWS } from './page.js';

export async function boot(entry) {
  const logged = [];
  const note = (_, message) => logged.push(message);
  LogManager.addAppender({ warn: note, error: note });
  LogManager.setLevel(LogManager.logLevel.warn);
  const aurelia = createAurelia();
  aurelia.use.plugin(entry.configure, optionsFor(entry)).globalResources([AuthForm]);
  await aurelia.start();
  const routes = [
    { route: '', name: 'home' },
    { route: 'orders', name: 'orders', auth: true },
    ...VIEWS.map((view) => ({ route: view, moduleId: moduleOf(withView(markupFor(view), class extends FormPage {})) })),
  ];
  await aurelia.setRoot(shell({ routes, steps: [entry.AuthorizeStep] }), document.querySelector('main'));
  window.app = { auth: aurelia.container.get(entry.AuthService), logged: () => logged, started: true };
}
