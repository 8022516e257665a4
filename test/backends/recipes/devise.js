import { Reply } from '../../support/site.js';
import { BY_EMAIL, json, noContent } from '../account/parts.js';
import { refuse } from '../stand-in.js';

const invalid = (field, message) => refuse(422, { errors: { [field]: [message] } });

export const devise = {
  heading: 'devise-jwt',
  life: 3600,
  signup: 'signs in',
  revokes: 'accessTokens',
  badLogin: [401, { error: 'Invalid Email or password.' }],
  serve(server) {
    const posted = (request) => json(request, { user: BY_EMAIL }).user;
    const session = ({ id }) =>
      new Reply(
        201,
        { id },
        { authorization: `Bearer ${server.jwt({ sub: id })}`, 'access-control-expose-headers': 'Authorization' },
      );

    server.on('POST /users/sign_in', (request) => {
      const { email, password } = posted(request);
      const user = server.checkPassword(email, password);
      return user.isLocked ? refuse(401, { error: 'Your account is locked.' }) : session(user);
    });
    server.on('POST /users', (request) => {
      const { email, password } = posted(request);
      if (server.accounts.has(email)) invalid('email', 'has already been taken');
      if (password.length < 6) invalid('password', 'is too short (minimum is 6 characters)');
      return session(server.register(email, password));
    });
    server.on('DELETE /users/sign_out', (request) => server.accessTokens.delete(server.bearer(request)) && noContent());
  },
};
