import type { AuthFormFields } from '../core/config/form-fields.js';
import type { Input, InputKind } from '../ui/inputs.js';

export type Fields = Required<Omit<AuthFormFields, 'numericCode'>> & Pick<AuthFormFields, 'numericCode'>;

export const DEFAULT_FIELDS: Fields = {
  username: '',
  email: 'email',
  identifier: '',
  password: 'password',
  passwordConfirmation: '',
  displayName: 'displayName',
  remember: '',
  root: '',
  numericCode: undefined,
  fixed: {},
};

/** An input, or none where the app has left its key out. */
export function input(kind: InputKind, name: string | false, autocomplete: string, more?: Partial<Input>): Input[] {
  return name ? [{ kind, name, autocomplete, ...more }] : [];
}

/** What a form holds under the names that `wants` accepts, the app's own controls included. */
export function valuesOf(form: HTMLFormElement, wants: (name: string) => boolean): Record<string, unknown> {
  const data = new FormData(form);
  const entries = [...data.keys()].filter(wants).map((name) => {
    const values = data.getAll(name);
    const isTick = values[0] === 'on' && (form.elements.namedItem(name) as HTMLInputElement).type === 'checkbox';
    return [name, isTick || (values.length > 1 ? values : values[0])];
  });
  return Object.fromEntries(entries);
}
