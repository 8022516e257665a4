const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1])$/;

/** What `secureUrl` accepts, for messages. */
export const SECURE_ADDRESS = 'an https address (http on loopback only)';

/** The parsed address, if it is HTTPS or stays on this device. */
export function secureUrl(address: unknown): URL | undefined {
  try {
    const url = new URL(address as string);
    return url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.test(url.hostname)) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** An object's fields as parameters. Those without a value are left out, and a list is repeated. */
export function paramsOf(fields: object): [name: string, value: string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().flatMap((value): [string, string][] => (value === undefined ? [] : [[name, value]])),
  );
}

/** An address with parameters added, each encoded once. */
export function withParams(address: string, fields: object): string {
  const url = new URL(address);
  const params = paramsOf(fields);
  for (const [name] of params) url.searchParams.delete(name);
  for (const [name, value] of params) url.searchParams.append(name, value);
  return url.href;
}
