// Makes a failing sequence small: drops one step or one word of it at a time, for as long as the same check fails.
import { givenSequence } from './draw.js';
import { fromText, toText } from './notation.js';

const without = (list, index) => list.filter((_, at) => at !== index);

/** Tries each item of a list, last first, and keeps each removal that `stillFails`. */
async function thinOut(items, stillFails) {
  let kept = items;
  for (let index = items.length - 1; index >= 0; index -= 1) {
    if (await stillFails(without(kept, index), kept[index], index)) kept = without(kept, index);
  }
  return kept;
}

/** `run(sequence)` gives an outcome. Resolves with the smallest outcome that fails `check`. */
export async function shrink(run, outcome, check) {
  let smallest = outcome;
  async function fails(text) {
    const tried = await run(givenSequence(fromText(text)));
    const isSame = tried.faults.some((fault) => fault.check === check);
    if (isSame) smallest = tried;
    return isSame;
  }

  async function dropSteps() {
    await thinOut(toText(smallest).split('; '), (parts, _, index) => index > 1 && fails(parts.join('; ')));
  }
  await dropSteps();
  const isDetail = (word) => !/^(;|tab=)/.test(word);
  // Each action is one word with the semicolon before it.
  const words = toText(smallest).replaceAll('; ', ' ;').split(' ');
  await thinOut(words, (rest, word) => isDetail(word) && fails(rest.join(' ')));
  await dropSteps();
  return smallest;
}
