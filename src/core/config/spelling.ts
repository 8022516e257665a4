/** The known name that a misspelt one is nearest to, if any is near: they differ in letter case and in a few letters side by side. */
export function nearestName(name: string, known: string[]): string | undefined {
  function distance(other: string): number {
    const [one, two] = [name.toLowerCase(), other.toLowerCase()];
    const shortest = Math.min(one.length, two.length);
    let shared = 0;
    while (shared < shortest && one[shared] === two[shared]) shared += 1;
    for (let back = 1; shared < shortest && one.at(-back) === two.at(-back); back += 1) shared += 1;
    return Math.max(one.length, two.length) - shared;
  }
  const near = known.filter((other) => distance(other) <= other.length / 3);
  return near.sort((first, second) => distance(first) - distance(second))[0];
}
