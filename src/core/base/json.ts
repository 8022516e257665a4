export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The parsed value, or undefined for anything that is not JSON. */
export function parseJson(text: string | null | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

/** The value under a key, else at a dotted path. The key comes first, since keys such as URLs hold dots. */
export function valueAt(source: unknown, path: string): unknown {
  const child = (parent: unknown, key: string): unknown =>
    Object.hasOwn(Object(parent), key) ? (parent as JsonObject)[key] : undefined;
  return child(source, path) ?? path.split('.').reduce(child, source);
}

/** The dotted paths of the keys that match, in an object and in those just inside it. */
export function pathsTo(source: unknown, pattern: RegExp): string[] {
  const keysOf = (value: unknown): string[] => (isObject(value) ? Object.keys(value) : []);
  const matching = (value: unknown): string[] => keysOf(value).filter((key) => pattern.test(key));
  const inner = keysOf(source).flatMap((key) => matching(valueAt(source, key)).map((name) => `${key}.${name}`));
  return [...matching(source), ...inner];
}
