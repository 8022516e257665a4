// The manual's tables of backends, made from what each backend declares to the journey.
// `node test/backends/journey/table.js` writes them to docs/backends.md.
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FLOWS, PARTS } from './flows.js';

export const MANUAL_PAGE = new URL('../../../docs/backends.md', import.meta.url);
const TESTS = new URL('../../', import.meta.url);

/** Each backend of the table, with the `file` that describes it. The real servers come first. */
export async function declaredBackends() {
  const files = fs.readdirSync(TESTS, { recursive: true }).filter((file) => file.endsWith('.backend.js'));
  const backends = [];
  for (const file of files) {
    const { default: declared } = await import(new URL(file, TESTS));
    backends.push(...[declared].flat().map((backend) => ({ ...backend, file })));
  }
  const order = ({ standIn, name }) => `${standIn ? 1 : 0} ${name}`;
  return backends.sort((one, other) => order(one).localeCompare(order(other), 'en'));
}

function tableOf(backends, columns) {
  const line = (cells) => `| ${cells.join(' | ')} |`.replaceAll('  ', ' ');
  const rows = backends.map(({ name, page, standIn, flows }) => [
    `[${name}](backends/${page})${standIn ? ' (stand-in)' : ''}`,
    ...Object.keys(columns).map((flow) => (flows.includes(flow) ? '✓' : '')),
  ]);
  const head = ['Backend', ...Object.values(columns)];
  return [line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n');
}

/** The page with the tables under "Flows" and "The account page" made anew. */
export async function withTables(page) {
  const backends = await declaredBackends();
  const withParts = backends.filter(({ flows }) => flows.some((flow) => flow in PARTS));
  return page
    .replace(/(?<=^## Flows\n[^|]*)(^\|.*\n)+/m, () => `${tableOf(backends, FLOWS)}\n`)
    .replace(/(?<=^## The account page\n[^|]*)(^\|.*\n)+/m, () => `${tableOf(withParts, PARTS)}\n`);
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  fs.writeFileSync(fileURLToPath(MANUAL_PAGE), await withTables(fs.readFileSync(MANUAL_PAGE, 'utf8')));
}
