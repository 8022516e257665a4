/** An address's origin. Undefined if it cannot be parsed or is opaque, so that it equals no other. */
export function originOf(address: string, base?: string): string | undefined {
  try {
    const { origin } = new URL(address, base);
    return origin === 'null' ? undefined : origin;
  } catch {
    return undefined;
  }
}

export function isWebAddress(target: string): boolean {
  return /^https?:\/\//i.test(target);
}
