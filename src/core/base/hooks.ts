/** Asks each feature in turn, and gives the first answer. */
export function firstAnswer<Hooks, Answer>(
  hooks: readonly Hooks[],
  ask: (hooks: Hooks) => Answer | undefined,
): Answer | undefined {
  for (const each of hooks) {
    const answer = ask(each);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
