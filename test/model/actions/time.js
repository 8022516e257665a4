// The ways in which time passes.
import { passTime, settle } from '../browser/rest.js';
import { canRenew, IDLE_SECONDS, TOKEN_SECONDS } from '../features.js';
import { isSignedIn, mayEnd } from './parts.js';

const touch = ({ window }) => window.run(() => void dispatchEvent(new KeyboardEvent('keydown')));

/** The sessions that the app has had run out of idle time, but for the one that is `inUse`. */
function idleOut(world, inUse) {
  const others = world.sessions.filter((session) => session !== inUse);
  mayEnd(others);
  if (!inUse) for (const session of others) session.idledAt ??= session.seenAt && world.step;
}

export const TIME = {
  wait: {
    weight: 2,
    when: (world) => world.calls.some(({ trouble }) => trouble),
    choices: { seconds: [5, 35] },
    run: (world, { seconds }) => passTime(world, seconds * 1000),
  },
  expire: {
    weight: 2,
    when: ({ mix, sessions }) => sessions.length && !mix.idle,
    calls: ['refresh'],
    run(world) {
      if (!canRenew(world.mix)) mayEnd(world.sessions);
      return passTime(world, (TOKEN_SECONDS + 1) * 1000);
    },
  },
  idle: {
    weight: 4,
    when: ({ mix, sessions }) => sessions.length && mix.idle,
    calls: ['logout'],
    run(world) {
      idleOut(world);
      return passTime(world, (IDLE_SECONDS + 1) * 1000);
    },
  },
  // One tab is in use for longer than the idle time, and the others are forgotten.
  work: {
    weight: 6,
    inTab: (world, tab) => isSignedIn(world, tab) && world.mix.idle,
    async run(world, tab) {
      idleOut(world, tab.session);
      if (!canRenew(world.mix)) mayEnd(world.sessions);
      for (let half = 0; half < 2; half += 1) {
        await touch(tab);
        await settle(world);
        await passTime(world, (IDLE_SECONDS / 2 + 1) * 1000);
      }
      await touch(tab);
    },
  },
};
