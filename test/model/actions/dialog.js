// What makes signInAgain() ask for the user, and what a user does in its dialog.
import { settle } from '../browser/rest.js';
import { isOpenId } from '../features.js';
import { beginSignIn, notePages, USERS } from '../world.js';
import { EITHER, isAsked, isSignedIn, SELDOM } from './parts.js';
import { beginRequest, REQUESTS, sendRequest } from './requests.js';
import { signInElsewhere } from './sign-ins.js';

const mayBeAsked = (world, tab) => world.mix.again && isSignedIn(world, tab) && !tab.view.prompt;

const click = ({ window }, selector) =>
  window.run((part) => document.querySelector(`dialog ${part}`).click(), selector);

/** The password names the attempt, or the request that confirms it. */
async function submitPassword(tab, user, id) {
  await tab.window.run(
    (typed) => {
      for (const input of document.querySelectorAll('dialog input')) input.value = typed[input.type] ?? input.value;
    },
    { email: `${user}@example.test`, password: String(id) },
  );
  await click(tab, '.auth-submit');
}

export const DIALOG = {
  // The server has ended the session, and a gated page finds that out.
  loseSession: {
    weight: 20,
    inTab: mayBeAsked,
    choices: { client: ['http', 'auth'], api: ['orders', 'reports'] },
    calls: ['api', 'refresh'],
    async run(world, tab, choices) {
      if (tab.view.route !== 'orders') {
        await tab.window.run(() => void window.app.go('orders'));
        await settle(world);
        notePages(world, tab);
      }
      REQUESTS.endAtServer.run(world, tab);
      await sendRequest(world, tab, choices);
    },
  },
  // An API wants a step-up, or the password again.
  demand: {
    weight: 8,
    inTab: mayBeAsked,
    choices: { client: ['http', 'auth'] },
    calls: ['api'],
    run: (world, tab, { client }) => sendRequest(world, tab, { api: 'payouts', client }),
  },
  signInAgain: {
    weight: 24,
    inTab: (world, tab) => isAsked(world, tab) && !tab.view.hasPopup && !tab.view.isAskedForCode,
    choices: { another: SELDOM, social: EITHER, lingers: SELDOM },
    calls: ['signIn', 'profile', 'account'],
    run(world, tab, { another, social, lingers }) {
      const { mix } = world;
      const { awaited, session, view } = tab;
      const user = USERS.find((each) => (each === awaited?.user) !== another) ?? USERS[1];
      if (view.prompt === 'confirm' && mix.again === 'confirms')
        return submitPassword(tab, user, beginRequest(world, tab).id);
      if (mix.loginPage) return signInElsewhere(world, tab, { user, lingers }, () => click(tab, '.auth-submit'));
      const byProvider = isOpenId(mix) || (mix.social && social);
      const facts = byProvider && session && !mix.social && { stepsUp: true };
      const attempt = beginSignIn(world, { tab, user, remember: awaited?.attempt.remember, ...facts });
      if (!byProvider) return submitPassword(tab, user, attempt.id);
      tab.attempt = attempt;
      return signInElsewhere(world, tab, { user, lingers }, () => click(tab, '[data-provider]'));
    },
  },
  giveUp: { weight: 3, inTab: isAsked, run: (_, tab) => click(tab, '.auth-dialog-box > .auth-links button') },
};
