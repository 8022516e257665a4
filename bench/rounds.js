/** The median and the quartiles. */
function summary(samples) {
  const sorted = samples.toSorted((one, other) => one - other);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  return { low, median, high };
}

/** Takes a sample of each library in turn, so that a busy moment hits all alike. Each round begins with another one. */
export async function interleaved(names, { warmUp, rounds }, sample) {
  const samples = names.map(() => []);
  for (let round = -warmUp; round < rounds; round += 1) {
    for (let turn = 0; turn < names.length; turn += 1) {
      const index = (round + warmUp + turn) % names.length;
      const value = await sample(names[index], round + warmUp);
      if (round >= 0) samples[index].push(value);
    }
  }
  return Object.fromEntries(names.map((name, index) => [name, summary(samples[index])]));
}

const rounded = (value) => Number(value.toPrecision(3));

export const withSpread =
  (unit) =>
  ({ low, median, high }) =>
    `${rounded(median)} ${unit} (${rounded(low)}–${rounded(high)})`;
