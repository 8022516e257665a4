// The login, the session's life, and the logout.
import assert from 'node:assert/strict';
import { untilInPage } from '../../support/in-page.js';
import { becomes } from './patience.js';

export const WRONG_PASSWORD = 'Wr0ng-horse!';

/** Inside the plugin's margin for a renewal, and early enough for a token that only renews while it lives. */
const RENEWAL_SECONDS = 45;

export async function loginSteps(step, visitor) {
  const { server, has, says, visit, tryLogin, isTold } = visitor;

  if (!has('loginPage')) {
    await step('a wrong password is called wrong, and the right one then logs in', [], async () => {
      const user = await visitor.addUser();
      await visit('/orders');
      await tryLogin(user, WRONG_PASSWORD);
      await isTold(says.wrongLogin);
      await visitor.isOut();
      await tryLogin(user);
      await visitor.isIn();
    });
  }

  await step("a gated page leads to the server's page, and back", ['loginPage'], async () => {
    await visitor.logIn(await visitor.addUser());
  });

  await step('a locked account is refused, with the right password too', ['lock'], async () => {
    const user = await visitor.addUser();
    await visit('/login');
    await server.lock?.(user);
    for (let tries = 0; tries < (server.triesToLock ?? 0); tries += 1) {
      await tryLogin(user, WRONG_PASSWORD);
      await isTold(/\w/);
      await visit('/login');
    }
    await tryLogin(user);
    await isTold(says.locked);
    await visitor.isOut();
  });

  await step('the app knows the user, also after a reload', ['user'], async () => {
    const user = await visitor.addUser();
    const isKnown = (names) => Object.values(window.app.auth.user ?? {}).some((value) => names.includes(value));
    await visitor.logIn(user);
    assert.ok(await visitor.run(isKnown, [user.email, user.username]), 'auth.user has no address or username');
    await visitor.reload();
    await untilInPage(visitor.page, isKnown, [user.email, user.username]);
  });

  await step('a role opens its page, and no other', ['roles'], async () => {
    const user = await visitor.addUser();
    const role = (await server.giveRole(user)) ?? 'admin';
    await visitor.logIn(user);
    for (const [wanted, shown] of [
      [role, 'admin'],
      ['astronaut', 'forbidden'],
    ]) {
      await visitor.run((name) => sessionStorage.setItem('journey.role', name), wanted);
      await visit('/admin');
      await visitor.shows(shown);
    }
  });
}

export async function renew(visitor) {
  const count = async () => (await visitor.published('auth:refresh')).length;
  const before = await count();
  // The server's clock has not slept, so a second token in the same second has little time left.
  const secondsLeft = await visitor.run(() => (window.app.auth.getExpiresAt() - Date.now()) / 1000);
  await visitor.sleepUntilEnd(Math.min(RENEWAL_SECONDS, secondsLeft / 3));
  await becomes(async () => (await count()) > before || !(await visitor.signedIn()), true);
}

async function isToldOfTheEnd(visitor) {
  await visitor.isTold(/^Your session has ended/);
  await visitor.isOut();
}

export async function sessionSteps(step, visitor) {
  const { server, has } = visitor;

  await step('the session outlives a reload, and one that nothing renews ends with its token', [], async () => {
    await visitor.logIn(await visitor.addUser());
    await visitor.reload();
    await visitor.isIn();
    assert.deepEqual(await visitor.published('auth:error'), []);
    if (has('renewal') || !(await visitor.run(() => window.app.auth.getExpiresAt()))) return;
    await visitor.sleepUntilEnd(RENEWAL_SECONDS);
    await visitor.isIn();
    await visitor.sleepUntilEnd(-1);
    await isToldOfTheEnd(visitor);
    assert.equal((await visitor.published('auth:expired')).length, 1);
  });

  await step('the session renews, and renews again', ['renewal'], async () => {
    await visitor.logIn(await visitor.addUser());
    for (let round = 0; round < 2; round += 1) {
      await renew(visitor);
      await visitor.isIn();
    }
    assert.deepEqual(await visitor.published('auth:error'), []);
  });

  if (server.endSessions && !has('loginPage')) {
    await step('a session that the server has ended ends here, and the form says so', [], async () => {
      const user = await visitor.addUser();
      await visitor.logIn(user);
      await server.endSessions(user);
      assert.equal(await visitor.fetch(server.api), server.refusal ?? 401);
      await isToldOfTheEnd(visitor);
      assert.equal((await visitor.published('auth:expired')).length, 1);
    });
  }
}

export async function logoutSteps(step, visitor) {
  const { server, has, page } = visitor;
  const revokes = has('revocation');
  const title = `a logout lasts, and a copy of the credential ${revokes ? 'is dead' : 'lives on at the server'}`;

  async function logOut() {
    const told = visitor.run(() => window.app.auth.logout());
    // A logout page takes the app away.
    await (has('loginPage') ? told.catch(() => undefined) : told);
    await server.logOut?.(page);
    await visitor.shows('home');
    // The plugin does not keep its caller waiting for a slow server.
    await becomes(visitor.openRequests, []);
    assert.deepEqual(await visitor.published('auth:error'), []);
  }

  await step(title, revokes ? ['revocation'] : [], async () => {
    await visitor.logIn(await visitor.addUser());
    const copy = await visitor.copyCredentials();
    await logOut();
    await visitor.isOut();
    await visitor.reload();
    await visitor.isOut();

    await visitor.returnWith(copy);
    if (has('renewal') && (await visitor.signedIn())) await renew(visitor);
    assert.equal(await visitor.fetch(server.api), revokes ? (server.refusal ?? 401) : 200);
  });
}
