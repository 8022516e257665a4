// Names a session's device as its user would, from the User-Agent header.

/** A name, and what gives it away where that is not the name itself. Agents imitate each other, so the first match counts. */
type Sign = [name: string, pattern?: RegExp];

const BROWSERS: Sign[] = [
  ['Edge', /Edg(e|A|iOS)?\b/],
  ['Opera', /OPR\/|OPT\/|Opera/],
  ['Samsung Internet', /Samsung ?(Browser|Internet)/],
  ['Firefox', /Firefox|FxiOS/],
  ['Chrome', /Chrom(e|ium)|CriOS/],
  ['Safari'],
];

const SYSTEMS: Sign[] = [
  ['iPhone'],
  ['iPad'],
  ['iOS', /\biOS/],
  ['Android'],
  ['Windows'],
  ['ChromeOS', /CrOS|ChromeOS/],
  ['macOS', /Macintosh|macOS/],
  ['Linux'],
];

export interface Device {
  browser?: string;
  system?: string;
  isHandheld: boolean;
}

export function deviceOf(userAgent: unknown): Device {
  const agent = typeof userAgent === 'string' ? userAgent : '';
  const first = (signs: Sign[]): string | undefined =>
    signs.find(([name, pattern]) => (pattern ? pattern.test(agent) : agent.includes(name)))?.[0];
  const system = first(SYSTEMS);
  // A program that is no browser puts its own name first, as in "curl/8.5.0".
  const program = agent
    .replace(/^Mozilla\/.*|\/\d.*/s, '')
    .slice(0, 60)
    .trim();
  const browser = first(BROWSERS) ?? (system && program.includes(system) ? undefined : program);
  return { browser: browser || undefined, system, isHandheld: /^(i|Android)/.test(system ?? '') };
}
