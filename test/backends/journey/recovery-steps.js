// The second factor, and a forgotten password.
import assert from 'node:assert/strict';
import { appCode } from '../../sample/support/account.js';
import { sleep } from '../../support/waiting.js';
import { becomes } from './patience.js';
import { WEAK_PASSWORD } from './signup-steps.js';

export const NEW_PASSWORD = 'N3w-horse & cart!';
const RECOVERY = 'Use a recovery code';
const WRONG_CODE = /^That code is wrong/;

/** An authenticator app's code, with time left to use it. Some servers take none but that of the present half minute. */
export async function freshCode(secret) {
  const msLeft = 30_000 - (Date.now() % 30_000);
  if (msLeft < 5000) await sleep(msLeft);
  return appCode(secret);
}

/** Logs in as far as the step that asks for a code. */
export async function reachCodeStep(visitor, user) {
  await visitor.visit('/orders');
  await visitor.tryLogin(user);
  await visitor.input('Code').waitFor();
  assert.equal(await visitor.told(), '');
}

export async function useRecoveryCode(visitor, user, code) {
  await reachCodeStep(visitor, user);
  await visitor.press(RECOVERY);
  await visitor.submit({ 'Recovery code': code });
}

export async function secondFactorSteps(step, visitor) {
  const { server, has, submit, isTold } = visitor;

  await step('a second factor is asked for, and only the right code logs in', ['twoFactor'], async () => {
    const user = await visitor.addUser();
    const { secret, code = () => freshCode(secret) } = await server.enrol(user);
    await reachCodeStep(visitor, user);
    assert.equal(await visitor.offers(RECOVERY), has('recoveryCode'));
    await visitor.isOut();
    await submit({ Code: String((Number(await code(visitor)) + 500_000) % 1_000_000).padStart(6, '0') });
    await isTold(WRONG_CODE);
    await submit({ Code: await code(visitor) });
    await visitor.isIn();
  });

  await step('a recovery code logs in once', ['twoFactor', 'recoveryCode'], async () => {
    const user = await visitor.addUser();
    const { recoveryCodes } = await server.enrol(user);
    await useRecoveryCode(visitor, user, recoveryCodes[0]);
    await visitor.isIn();
    await visitor.afresh();
    await useRecoveryCode(visitor, user, recoveryCodes[0]);
    await isTold(WRONG_CODE);
    await visitor.isOut();
  });
}

export async function resetSteps(step, visitor) {
  const { has, says, visit, submit, isTold } = visitor;

  await step('a mail resets the password once, and outlives a weak one', ['reset'], async () => {
    const user = await visitor.addUser();
    await visit('/login');
    await visitor.press('Forgot your password?');
    const { link, code } = await visitor.mailFrom(user, () => submit({ Email: user.email }));
    const save = (password) => submit({ Code: code, Password: password });
    await isTold(/on its way/);
    if (link) await visit(link);
    await visitor.input('Password').waitFor();

    if (has('weakPassword')) {
      await save(WEAK_PASSWORD);
      await isTold(says.weak);
      assert.deepEqual(await visitor.marked(), ['Password']);
    }
    await save(NEW_PASSWORD);
    await becomes(async () => (await visitor.signedIn()) || /has been changed/.test(await visitor.told()), true);

    await visitor.afresh();
    if (link) {
      await visit(link);
      // A server that checks its link before it redirects has said so already.
      if (await visitor.offers('Save password')) await save('Y3t-another horse!');
      await isTold(/^This link has expired/);
    }
    await visit('/orders');
    await visitor.tryLogin(user);
    await isTold(says.wrongLogin);
    await visitor.tryLogin(user, NEW_PASSWORD);
    await visitor.isIn();
  });
}
