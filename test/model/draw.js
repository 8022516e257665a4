// Draws a sequence from a seed: its mix first, and then each step from what can be done by then.
import fc from 'fast-check';
import { ACTIONS } from './actions/index.js';
import { isOpenId, mixOf } from './features.js';
import { TROUBLES } from './server/troubles.js';

const STEPS = 12;
const NUMBERS = 400;
const RANGE = 2 ** 30;

/** The mixes in which a kind of call is made. Any other is made in all. */
const MADE_IN = {
  profile: (mix) => mix.session === 'cookie' || mix.loadUser,
  refresh: (mix) => !['bearer', 'cookie'].includes(mix.session),
  discovery: isOpenId,
  database: (mix) => mix.dpop,
};

export function isPossible(world, { action, tab }) {
  const { inTab, when } = ACTIONS[action];
  return Boolean(inTab ? inTab(world, world.tabs[tab]) : when(world));
}

/** `release` leaves out the features that came after it. */
export function drawSequence(seed, release) {
  // Neighbouring seeds would begin with similar numbers.
  const numbers = fc.sample(fc.noBias(fc.nat(RANGE - 1)), { seed: Math.imul(seed, 0x9e3779b1), numRuns: NUMBERS });
  const fraction = () => numbers.pop() / RANGE;
  const oneOf = (list) => list[Math.floor(fraction() * list.length)];
  const mix = mixOf((_, { values, since }) => (release && since > release ? undefined : oneOf(values)));
  const troubleRate = oneOf([0.1, 0.35, 0.6]);

  function drawAction(world) {
    const options = Object.entries(ACTIONS).flatMap(([action, { weight, inTab }]) => {
      const places = inTab ? world.tabs.map(({ number }) => ({ action, tab: number })) : [{ action }];
      const steps = places.filter((step) => isPossible(world, step));
      return steps.length ? Array(typeof weight === 'function' ? weight(world) : weight).fill(steps) : [];
    });
    return oneOf(oneOf(options));
  }

  function drawTrouble({ calls = [] }) {
    const made = calls.filter((kind) => MADE_IN[kind]?.(mix) ?? true);
    return made.length && fraction() < troubleRate ? { [oneOf(['late', ...TROUBLES])]: oneOf(made) } : {};
  }

  function next(world) {
    if (world.step >= STEPS) return undefined;
    const step = world.step ? drawAction(world) : { action: 'open', tab: 0 };
    const action = ACTIONS[step.action];
    const choices = Object.entries(action.choices ?? {}).map(([name, values]) => [name, oneOf(values)]);
    return { ...step, ...Object.fromEntries(choices), ...drawTrouble(action) };
  }
  return { mix, next };
}

/** A sequence whose steps are given. One that cannot be done when its turn comes is left out. */
export function givenSequence({ mix, steps }) {
  const waiting = [...steps];
  function next(world) {
    while (waiting.length && !isPossible(world, waiting[0])) waiting.shift();
    return waiting.shift();
  }
  return { mix, next };
}
