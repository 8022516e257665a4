// What an app has left out of its set-up, as both adapters can tell it.
import type { Log } from '../core/base/host.js';
import type { Core } from '../core/core.js';

/** The app's logger, or the console for warnings and for mistakes while that has nowhere to write. */
export function seenLog(log: Log, hasSink: () => boolean): Log {
  return {
    warn: (message) => (hasSink() ? log.warn(message) : console.warn(`aurelia-signin: ${message}`)),
    error: (message, isMistake) =>
      isMistake && !hasSink() ? console.error(`aurelia-signin: ${message}`) : log.error(message),
  };
}

/** Each element's tag and class, and what it has inside once it is registered. */
const ELEMENTS = [
  ['auth-form', 'AuthForm', '.auth-body'],
  ['auth-dialog', 'AuthDialog', '.auth-fields'],
  ['auth-account', 'AuthAccount', 'div'],
] as const;

/** Looks at a page that has been loaded. `cure` says how this Aurelia registers a class. */
export function warnOfUnknownElements({ session, warn }: Core, cure: (name: string) => string): void {
  for (const [tag, name, part] of ELEMENTS) {
    const host = globalThis.document?.querySelector(tag);
    const mayBeEmpty = tag === 'auth-account' && !session.peek();
    if (host && !host.querySelector(part) && !mayBeEmpty) warn(`<${tag}> is not registered. ${cure(name)}`);
  }
}

/** For a 401 to a client that the plugin has no part in. `cure` says how this Aurelia adds the interceptor. */
export function warnOfBareClient({ options, session, authorizer, warn }: Core, url: string, cure: string): void {
  const isOwn = authorizer.isForOwnServer({ sender: 'app', url });
  if (options.httpInterceptor && session.get()?.accessToken && isOwn)
    warn(`A request got a 401 through an HttpClient that does not add the token. ${cure}`);
}
