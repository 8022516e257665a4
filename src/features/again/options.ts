export interface SignInAgainOptions {
  /** An idle logout keeps the page too, whose data then stays in the browser. The default is false. */
  afterIdle?: boolean;
  /** The app hides the page behind a dialog of its own, in place of `<auth-dialog>`. The default is false. */
  ownDialog?: boolean;
}
