import { Router } from 'express';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import { textField } from '../http/text-field.js';
import { throttle, throttleByIp } from '../http/throttle.js';
import { MAX_NAME_LENGTH } from '../store/users.js';
import { signIn, type Accounts } from './accounts.js';
import { email, newPassword, password, wellFormedEmail } from './fields.js';

const Login = z.object({ email, password: password.min(1, 'Enter your password.') });
const Signup = z.object({
  displayName: textField('your name', MAX_NAME_LENGTH),
  email: wellFormedEmail,
  password: newPassword,
});

export function passwordRoutes(accounts: Accounts): Router {
  const { users, passwords, mail } = accounts;
  const perAddress = throttleByIp();
  const failuresPerAccount = throttle({
    limit: 5,
    minutes: 1,
    skipSuccessfulRequests: true,
    // A new password starts the count afresh.
    keyGenerator(request) {
      const address = validate(Login, request.body).email;
      return `${address} ${users.findPassword(address)?.hash}`;
    },
  });

  return Router()
    .post('/signup', perAddress, async (request, response) => {
      const form = validate(Signup, request.body);
      const user = users.create(form.displayName, form.email, await passwords.hash(form.password));
      mail.sendVerification(user);
      response.status(201).json(await signIn(accounts, user, request));
    })
    .post('/login', perAddress, failuresPerAccount, async (request, response) => {
      const form = validate(Login, request.body);
      const found = users.findPassword(form.email);
      const matches = await passwords.matches(form.password, found?.hash);
      // A reset may have come while the password was being hashed.
      const isCurrent = found?.hash === users.findPassword(form.email)?.hash;
      if (!found || !matches || !isCurrent) throw new HttpError(401, 'Wrong email or password.');
      response.json(await signIn(accounts, users.get(found.id), request));
    });
}
