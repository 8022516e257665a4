// A session can end under a page that refuses to be left, or while the router is stuck. Neither may keep it in sight.

/** One level of the page that is shown, as an adapter finds it. */
export interface ShownLevel {
  /** What shows it. */
  elements: Element[];
  /** The objects whose hook can refuse that it is left. */
  guards: object[];
}

export interface Eviction {
  /** Lets a level be left whatever its hooks say, and with `hide` takes it out of sight at once. */
  evict(level: ShownLevel, hide: boolean): void;
  /** Undoes all of that. Aurelia may use the same elements and objects for another page. */
  readmit(): void;
}

/** `leaveHook` is what the router calls the hook. */
export function createEviction(leaveHook: string): Eviction {
  const undo: (() => void)[] = [];

  function silence(guard: object): void {
    if (!(leaveHook in guard)) return;
    const own = Object.getOwnPropertyDescriptor(guard, leaveHook);
    Reflect.defineProperty(guard, leaveHook, { value: () => true, configurable: true, writable: true });
    undo.push(() => (own ? Reflect.defineProperty(guard, leaveHook, own) : Reflect.deleteProperty(guard, leaveHook)));
  }

  function conceal({ style }: HTMLElement): void {
    const before = ['display', style.getPropertyValue('display'), style.getPropertyPriority('display')] as const;
    style.setProperty('display', 'none', 'important');
    undo.push(() => style.setProperty(...before));
  }

  return {
    evict({ elements, guards }, hide) {
      guards.forEach(silence);
      if (hide) (elements as HTMLElement[]).forEach(conceal);
    },
    readmit() {
      while (undo.length) undo.pop()?.();
    },
  };
}
