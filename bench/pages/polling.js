// An app that polls its API on a gated page, with signInAgain().
import { createAurelia, shell } from '../../test/support/aurelia1-boot.js';
import { HttpClient } from 'aurelia-fetch-client';
import { signInAgain } from '../../src/features/again/index.ts';
import { AuthorizeStep, AuthService, configure, FetchConfig } from '../../src/lean.ts';

window.counts = { sent: 0, waiting: 0 };
let isOver = false;
window.fetch = async () => {
  window.counts.sent += 1;
  return new Response('{}', { status: isOver ? 401 : 200 });
};

async function start() {
  const aurelia = createAurelia();
  aurelia.use.plugin(configure, { logoutOnInvalidToken: true, features: [signInAgain({ ownDialog: true })] });
  await aurelia.start();
  const get = (key) => aurelia.container.get(key);
  get(FetchConfig).configure();
  get(AuthService).setToken(`e30.${btoa('{"sub":"demo"}')}.`);
  const routes = [{ route: '', name: 'orders', auth: true }];
  await aurelia.setRoot(shell({ routes, steps: [AuthorizeStep] }), document.querySelector('main'));
  isOver = true;

  window.poll = async (times) => {
    for (let done = 0; done < times; done += 1) {
      window.counts.waiting += 1;
      const settled = () => (window.counts.waiting -= 1);
      get(HttpClient).post('/api/orders', 'x'.repeat(1000)).then(settled, settled);
      if (done % 50 === 0) await new Promise((resolve) => setTimeout(resolve));
    }
  };
}

window.started = start();
