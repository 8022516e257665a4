import { z } from 'zod';
import { textField } from '../http/text-field.js';

export const email = textField('your email', 254).toLowerCase();
export const wellFormedEmail = email.pipe(z.email('Enter an email such as name@example.com.'));

export const password = z.string('Enter a password.').max(200, 'Use a password of at most 200 characters.');
export const newPassword = password.min(8, 'Use a password of at least 8 characters.');

/** Apps and mails show a code in groups, and people type it so. */
export const code = textField('the code', 40).transform((text) => text.replace(/\s/g, ''));
