export type { AuthFormFields } from '../form/fields.js';
export type { AuthFormTexts } from '../form/texts.js';
export { AuthForm } from './auth-form.js';
