// A sequence as one line of text, which can be read and replayed: "session=cookie; open tab=0; logout tab=0 slow=logout".
import { ACTIONS } from './actions/index.js';
import { FEATURES, mixOf } from './features.js';
import { TROUBLES } from './server/troubles.js';

const plainChoices = (action) =>
  Object.fromEntries(Object.entries(ACTIONS[action].choices ?? {}).map(([name, [plainest]]) => [name, plainest]));

/** What differs from the plainest values, as words. */
const wordsOf = (values, plain) =>
  Object.entries(values)
    .filter(([name, value]) => value !== plain[name])
    .map(([name, value]) => (value === true ? name : `${name}=${value}`));

function valuesIn(words, known) {
  const read = (word) => {
    const [name, value = true] = word.split('=');
    if (!known.includes(name))
      throw new Error(`A sequence cannot say "${word}" there. It can say: ${known.join(', ')}.`);
    return [name, /^\d+$/.test(value) ? Number(value) : value];
  };
  return Object.fromEntries(words.map(read));
}

export const stepToText = ({ action, ...values }) => [action, ...wordsOf(values, plainChoices(action))].join(' ');

export function toText({ mix, steps }) {
  const plain = { ...mixOf(() => undefined), session: undefined };
  return [wordsOf(mix, plain).join(' '), ...steps.map(stepToText)].join('; ');
}

function stepIn([action, ...words]) {
  if (!ACTIONS[action])
    throw new Error(`There is no action "${action}". There are: ${Object.keys(ACTIONS).join(', ')}.`);
  const plain = plainChoices(action);
  const tab = ACTIONS[action].inTab && { tab: 0 };
  return { action, ...tab, ...plain, ...valuesIn(words, ['tab', ...Object.keys(plain), ...TROUBLES]) };
}

export function fromText(text) {
  const [features, ...steps] = text.split(';').map((part) => part.split(/\s+/).filter(Boolean));
  const given = valuesIn(features, Object.keys(FEATURES));
  return { mix: mixOf((name) => given[name]), steps: steps.map(stepIn) };
}
