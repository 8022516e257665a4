import { AuthError } from 'aurelia-signin';
import { explain, fieldErrors } from '../api/failures';

/** A form's state while and after it is sent. */
export class Submission {
  pending = false;
  error = '';
  fields: Record<string, string> = {};

  /** `inputNames` names the input for a field that the server calls otherwise. */
  constructor(private readonly inputNames: Record<string, string> = {}) {}

  async run(send: () => Promise<unknown>): Promise<void> {
    if (this.pending) return;
    this.pending = true;
    this.error = '';
    this.fields = {};
    try {
      await send();
    } catch (error) {
      const fields = fieldErrors(error);
      if (fields) this.showFields(fields);
      // The banner shows the plugin's errors.
      else if (!(error instanceof AuthError)) this.error = explain(error);
    } finally {
      this.pending = false;
    }
  }

  private showFields(fields: Record<string, string>): void {
    const named = Object.entries(fields).map(([name, message]) => [this.inputNames[name] ?? name, message]);
    this.fields = Object.fromEntries(named);
    [...document.querySelectorAll<HTMLInputElement>('main input')].find(({ name }) => name in this.fields)?.focus();
  }
}
