/** A reason not to start that its message tells the user how to mend, so it needs no stack trace. */
export class StartupError extends Error {}
