import type { ErrorRequestHandler, RequestHandler } from 'express';
import type { ZodType } from 'zod';

/** A refusal whose message is written for the user. `fields` holds a message for each wrong input, and `code` is the plugin's name for the reason. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly fields?: Record<string, string>,
    readonly code?: 'wrong_credentials' | 'confirm_identity',
  ) {
    super(message);
  }
}

export const fieldError = (status: number, field: string, message: string): HttpError =>
  new HttpError(status, message, { [field]: message });

export function validate<T>(schema: ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input ?? {});
  if (result.success) return result.data;
  const { issues } = result.error;
  const ofFields = issues.filter(({ path }) => path.length);
  if (!ofFields.length) throw new HttpError(400, issues.map(({ message }) => message).join(' '));
  const fields = Object.fromEntries(ofFields.toReversed().map(({ path, message }) => [path.join('.'), message]));
  // A form that shows only `message` must still tell the user what to mend.
  throw new HttpError(400, [...new Set(Object.values(fields).reverse())].join(' '), fields);
}

export const notFound: RequestHandler = () => {
  throw new HttpError(404, 'There is nothing at this address.');
};

function toHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  // Express's own messages quote the body, which may hold a password.
  const { status = 500, type } = error as { status?: number; type?: string };
  if (type === 'entity.parse.failed') return new HttpError(400, 'The body is not valid JSON.');
  if (type === 'entity.too.large') return new HttpError(413, 'The body is too large.');
  if (status < 500) return new HttpError(status, 'The request could not be read.');
  console.error(error instanceof Error ? error.stack : error);
  return new HttpError(500, 'The server failed. Its log says why.');
}

export const sendError: ErrorRequestHandler = (error, _, response, next) => {
  if (response.headersSent) return next(error);
  const { status, message, fields, code } = toHttpError(error);
  if (status === 401) response.set('WWW-Authenticate', 'Bearer');
  response.status(status).json({ message, fields, code });
};
