// Puts the outcomes of sequences into words.
import { ACTIONS } from './actions/index.js';
import { FEATURES } from './features.js';
import { toText } from './notation.js';

const RULES = {
  1: 'Nothing begun for one user is finished for another',
  2: 'After a logout, only a sign-in begun after it signs anyone in',
  3: 'A logout never harms a later sign-in, and one that fails is reported',
  4: 'remember: false leaves nothing for the next visitor',
  5: 'No gated page stays in sight when its session ends or changes hands',
  6: "One session's end never damages another",
  7: 'The app starts within 3 s, whatever hangs',
  again: 'The same user gets their page and its requests back, unless somebody has logged out',
};

/** What went wrong, and the command that replays it. Empty if nothing did. */
export function reportOf(outcome, release) {
  const { faults, error } = outcome;
  const lines = faults.map(({ rule, check, text }) => `Rule ${rule} (${check}): ${text}.`);
  if (error) lines.push(`The sequence could not be run. ${error}`);
  const command = `npm run test:model --${release ? ` --release ${release}` : ''} --replay '${toText(outcome)}'`;
  return lines.length ? [...lines, command].join('\n  ') : '';
}

/** The actions, and the features' values, that none of the sequences had. */
function neverDrawn(outcomes) {
  const done = new Set(outcomes.flatMap(({ steps }) => steps.map(({ action }) => action)));
  const missed = Object.entries(FEATURES).flatMap(([name, { values }]) =>
    [...new Set(values)]
      .filter((value) => !outcomes.some(({ mix }) => mix[name] === value))
      .map((value) => `${name}=${value}`),
  );
  return [...missed, ...Object.keys(ACTIONS).filter((action) => !done.has(action))];
}

export function summaryOf(outcomes) {
  const count = (isCounted) => outcomes.filter(isCounted).length;
  const breaking = (rule) => count(({ faults }) => faults.some((fault) => String(fault.rule) === rule));
  const steps = outcomes.reduce((sum, outcome) => sum + outcome.steps.length, 0);
  return [
    ...Object.entries(RULES).map(([rule, text]) => `${String(breaking(rule)).padStart(5)}  Rule ${rule}: ${text}`),
    `${outcomes.length} sequences of ${steps} steps: ${count(({ faults }) => faults.length)} broke a rule, ` +
      `and ${count(({ error }) => error)} could not be run.`,
    `Never drawn: ${neverDrawn(outcomes).join(', ') || 'nothing'}.`,
  ].join('\n');
}
