// One journey through <auth-form signup>, for every backend. It checks what the user is told at each step, that each
// flow which a backend declares works, and that no other is offered.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { accountSteps } from './account-steps.js';
import { FLOWS, PARTS } from './flows.js';
import { loginSteps, logoutSteps, sessionSteps } from './login-steps.js';
import { isChosen } from './patience.js';
import { resetSteps, secondFactorSteps } from './recovery-steps.js';
import { signupSteps } from './signup-steps.js';
import { startApp, VERSIONS } from './visitor.js';

/**
 * A backend describes itself as the default export, or one of a list, of a `*.backend.js` file. The manual's table is made from those.
 *
 * @typedef {object} Backend
 * @property {string} name Its row in the table.
 * @property {string} page Its page in docs/backends/, with any anchor.
 * @property {boolean} [standIn] It is not the real server.
 * @property {string} [preset] A call such as `directus({ twoFactor: true })`.
 * @property {string} [source] In place of that, a module that exports `backend`, and may export `options` and `setUpClient(http)`.
 * @property {string} [loginMarkup] Where its page in the manual asks for more than `<auth-form signup>`.
 * @property {string[]} flows Those of flows.js that it has.
 * @property {object} [says] Patterns for what the user is told of `weak`, `taken`, `unverified`, `locked`, `wrongLogin`,
 *   `wrongPassword` and `emailChanged`, where not the usual. `taken: false` is for a server that answers a taken address as it does a new one.
 * @property {(t, app: { appOrigin: string, site: object }) => Promise<Server>} start Starts a server that ends with the test `t`.
 *   Its mails may link to the app's `/verify` and `/reset`.
 *
 * A user is `{ email, username, name, password }`. Each function may be async, and is needed only for the flow named.
 *
 * @typedef {object} Server
 * @property {string} url The app's `baseUrl`.
 * @property {string} api An address that answers 200 to a signed-in user, and `refusal` (by default 401) to anyone else.
 * @property {boolean} [endsAtChange] A new password or second factor ends the session.
 * @property {boolean} [endsAtNewAddress] So does a new address.
 * @property {string} [appUrl] Where the app is opened, if behind the server.
 * @property {(user) => object | void} addUser Makes a confirmed account. Where accounts are fixed, it gives the one to use.
 * @property {(email) => { link?: string, code?: string }[]} mails All mails to an address, oldest first: `confirm`, `reset`.
 * @property {(user) => void} lock `lock`. Without it, the journey types `triesToLock` wrong passwords.
 * @property {(user) => string | void} giveRole `roles`. Gives the role `admin`, or says which the user has.
 * @property {(user) => { secret?: string, code?: Function, recoveryCodes?: string[] }} enrol `twoFactor`. The secret is in base32.
 * @property {(user) => void} [endSessions] Has the server refuse all of the user's credentials from now on.
 * @property {(page, user) => void} logIn `loginPage`. Fills in the server's own page.
 * @property {(page) => void} [logOut] Answers the server's own logout page.
 */

const STEPS = [signupSteps, loginSteps, sessionSteps, logoutSteps, secondFactorSteps, resetSteps, accountSteps];

/** Declares the journey's test. `on` names the Aurelia versions. */
export function journey(backend, { on = Object.keys(VERSIONS) } = {}) {
  const unknown = backend.flows.filter((flow) => !(flow in FLOWS || flow in PARTS));
  assert.deepEqual(unknown, [], `${backend.name} names flows that the journey does not know`);

  test(`${backend.name}, ${backend.standIn ? 'a stand-in' : 'the real server'}`, async (t) => {
    const visitOn = await startApp(t, backend);
    for (const version of on) {
      const visitor = await visitOn(version);
      const walked = new Set();
      /** A step that `proves` flows runs only if the backend has them all. */
      async function step(title, proves, walk) {
        if (!proves.every(visitor.has)) return;
        for (const flow of proves) walked.add(flow);
        const name = `${version}: ${title}`;
        await t.test(name, { skip: !isChosen(name) }, () => visitor.afresh().then(walk).catch(visitor.explain));
      }
      for (const steps of STEPS) await steps(step, visitor);
      assert.deepEqual([...walked].sort(), backend.flows.toSorted(), 'a declared flow has no step that proves it');
    }
  });
}
