/** For each hook, those of all features that have it, in the order in which they are asked. Read a list at each use. */
export type HookLists<Hooks> = { readonly [Name in keyof Hooks]-?: readonly NonNullable<Hooks[Name]>[] };

/** Asks each feature's hook in turn, and gives the first answer. */
export function firstAnswer<Hook, Answer>(
  hooks: readonly Hook[],
  ask: (hook: Hook) => Answer | undefined,
): Answer | undefined {
  for (const hook of hooks) {
    const answer = ask(hook);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
