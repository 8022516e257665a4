import { LIBRARIES } from './libraries.js';

export function table(head, lines) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  return [line(head), `|${'---|'.repeat(head.length)}`, ...lines.map(line)].join('\n');
}

/** A row's `ratio` is our figure over that of the peer which its target names. */
export function resultTable(rows) {
  const verdict = ({ met, ratio }) => (met ? 'met' : '**not met**') + (ratio ? ` (${ratio.toPrecision(2)}×)` : '');
  return table(
    ['Measure', 'Target', 'Result', ...LIBRARIES],
    rows.map((row) => [row.measure, row.target, verdict(row), ...LIBRARIES.map((name) => row.figures[name] ?? '–')]),
  );
}

/** An object with what `show` makes of each library's result. */
export function figuresOf(results, show) {
  return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, show(result)]));
}
