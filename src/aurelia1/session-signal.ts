// Aurelia's own `signalBindings` came with aurelia-binding 1.5, and an import of it fails the build of an older app.
import { type Binding, type Scope, ValueConverter } from 'aurelia-framework';

/** A converter that lists this among its `signals` is run again at every change of the session. */
export const SESSION_SIGNAL = 'aurelia-signin:session';

// The members of a binding that its typings leave out.
type Observing = Binding & {
  lookupFunctions: { valueConverters(name: string): { signals?: string[] } | null };
  observeProperty(object: object, name: string): void;
};

const changes = { count: 0 };
let isConnected = false;

/** Makes bindings with such a converter observe the session. Gives the function that tells them of a change. */
export function sessionSignal(): () => void {
  if (!isConnected) {
    isConnected = true;
    const { connect } = ValueConverter.prototype;
    ValueConverter.prototype.connect = function (this: ValueConverter, binding: Observing, scope: Scope) {
      connect.call(this, binding, scope);
      const converter = binding.lookupFunctions.valueConverters(this.name);
      if (converter?.signals?.includes(SESSION_SIGNAL)) binding.observeProperty(changes, 'count');
    };
  }
  // Later than the watchers, so that every service shows the new state by then.
  return () => queueMicrotask(() => changes.count++);
}
