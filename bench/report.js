import { LIBRARIES } from './libraries.js';

export const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;

export function table(head, lines) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [line(head), `|${'---|'.repeat(head.length)}`, ...lines.map(line)].join('\n');
}

const speedOf = (ratio) =>
  ratio <= 1 ? `${(1 / ratio).toFixed(1)} times as fast` : `takes ${ratio.toFixed(1)} times as long`;

/** A row's `ratio` is our time over that of the peer which its target names. */
export function resultTable(rows) {
  const verdict = ({ met, ratio }) =>
    [{ true: 'met', false: '**not met**' }[met], ratio && speedOf(ratio)].filter(Boolean).join(': ') || '–';
  return table(
    ['Measure', 'Target', 'Result', ...LIBRARIES],
    rows.map((row) => [
      row.measure,
      row.target ?? '–',
      verdict(row),
      ...LIBRARIES.map((name) => row.figures[name] ?? '–'),
    ]),
  );
}

/** An object with what `show` makes of each library's result. */
export function figuresOf(results, show) {
  return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, show(result)]));
}
