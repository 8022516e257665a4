export const DEFAULT_FIELDS = {
  username: '',
  email: 'email',
  identifier: '',
  password: 'password',
  passwordConfirmation: '',
  displayName: 'displayName',
  remember: '',
  root: '',
  fixed: {},
};

export type InputKind = 'email' | 'username' | 'displayName' | 'password' | 'newPassword' | 'code' | 'recoveryCode';

/** An input of a step. `name` is its key in the request, and so in the backend's complaints. */
export interface Input {
  kind: InputKind;
  name: string;
  autocomplete: string;
}

export const isPassword = (kind: InputKind): boolean => kind === 'password' || kind === 'newPassword';

/** What must not stay in the page once its step is over. */
export const isSecret = (kind: InputKind): boolean => isPassword(kind) || kind === 'code' || kind === 'recoveryCode';

/** An input, or none where the app has left its key out. */
export function input(kind: InputKind, name: string | false, autocomplete: string): Input[] {
  return name ? [{ kind, name, autocomplete }] : [];
}

/** What a form holds, the app's own controls included. */
export function valuesOf(form: HTMLFormElement): Record<string, unknown> {
  const data = new FormData(form);
  const entries = [...data.keys()].map((name) => {
    const values = data.getAll(name);
    const isTick = values[0] === 'on' && (form.elements.namedItem(name) as HTMLInputElement).type === 'checkbox';
    return [name, isTick || (values.length > 1 ? values : values[0])];
  });
  return Object.fromEntries(entries);
}
