import { z } from 'zod';

/** One line of text that the user must fill in. `what` reads like "your name". */
export function textField(what: string, maxLength: number): z.ZodString {
  return z
    .string(`Enter ${what}.`)
    .trim()
    .min(1, `Enter ${what}.`)
    .max(maxLength, `Use at most ${maxLength} characters.`)
    .regex(/^\P{Cc}*$/u, 'Use one line of plain text.');
}
