export { AuthForm } from './aurelia1/auth-form.js';
export type { AuthFormFields } from './core/config/form-fields.js';
export type { AuthClasses } from './ui/look.js';
export type { AuthFormTexts } from './form/texts.js';
