import type { RequestHandler } from 'express';
import { rateLimit, type AugmentedRequest, type Options } from 'express-rate-limit';
import { HttpError } from './errors.js';

function waitUntil(time: Date | undefined): string {
  const minutes = Math.ceil(((time?.getTime() ?? 0) - Date.now()) / 60_000);
  return minutes > 1 ? `${minutes} minutes` : 'a minute';
}

/** Answers 429, with Retry-After, past `limit` requests in `minutes`. */
export function throttle({
  minutes,
  ...options
}: Partial<Options> & { limit: number; minutes: number }): RequestHandler {
  return rateLimit({
    windowMs: minutes * 60_000,
    standardHeaders: true,
    legacyHeaders: false,
    handler: (request, _response, next) => {
      const wait = waitUntil((request as AugmentedRequest).rateLimit?.resetTime);
      next(new HttpError(429, `Too many attempts. Wait ${wait} and try again.`));
    },
    ...options,
  });
}

/** For routes that need no session. */
export const throttleByIp = (): RequestHandler => throttle({ limit: 100, minutes: 1 });

/** For codes of six digits, which only the number of guesses protects. */
export const throttleWrongCodes = (keyGenerator: Options['keyGenerator']): RequestHandler =>
  throttle({ limit: 5, minutes: 15, skipSuccessfulRequests: true, keyGenerator });
