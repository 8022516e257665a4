import { Router, type RequestHandler } from 'express';
import { rateLimit, type Options } from 'express-rate-limit';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import { textField } from '../http/text-field.js';
import { MAX_NAME_LENGTH } from '../store/users.js';
import { signIn, type Accounts } from './accounts.js';
import { hashPassword, passwordMatches } from './passwords.js';

const email = textField('your email', 254).toLowerCase();
const password = z.string('Enter a password.').max(200, 'Use at most 200 characters.');

const Login = z.object({ email, password: password.min(1, 'Enter your password.') });
const Signup = z.object({
  displayName: textField('your name', MAX_NAME_LENGTH),
  email: email.pipe(z.email('Enter an email such as name@example.com.')),
  password: password.min(8, 'Use at least 8 characters.'),
});

function throttle(options: Partial<Options>): RequestHandler {
  return rateLimit({
    windowMs: 60_000,
    standardHeaders: true,
    legacyHeaders: false,
    handler: (_request, _response, next) => next(new HttpError(429, 'Too many attempts. Wait a minute and try again.')),
    ...options,
  });
}

export function passwordRoutes(accounts: Accounts): Router {
  const { users } = accounts;
  const perAddress = throttle({ limit: 100 });
  const failuresPerAccount = throttle({
    limit: 5,
    skipSuccessfulRequests: true,
    keyGenerator: (request) => validate(Login, request.body).email,
  });

  return Router()
    .post('/signup', perAddress, async (request, response) => {
      const form = validate(Signup, request.body);
      const user = users.create(form.displayName, form.email, await hashPassword(form.password));
      response.status(201).json(await signIn(accounts, user));
    })
    .post('/login', perAddress, failuresPerAccount, async (request, response) => {
      const form = validate(Login, request.body);
      const found = users.findPassword(form.email);
      if (!(await passwordMatches(form.password, found?.hash)) || !found)
        throw new HttpError(401, 'Wrong email or password.');
      response.json(await signIn(accounts, users.get(found.id)));
    });
}
