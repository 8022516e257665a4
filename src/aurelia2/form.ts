export type { AuthFormFields } from '../core/config/form-fields.js';
export type { AuthFormTexts } from '../form/texts.js';
export type { AuthClasses } from '../ui/look.js';
export { AuthForm } from './auth-form.js';
