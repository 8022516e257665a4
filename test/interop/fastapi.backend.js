import { startPython } from './servers/python.js';

export default {
  name: 'FastAPI',
  page: 'fastapi.md',
  preset: 'fastApi()',
  flows: ['user'],
  // The sentence is the server's own to write.
  says: { wrongLogin: /^Wrong name or password/ },
  start: (t, { appOrigin }) =>
    startPython(t, 'fastapi_site.py', { appOrigin, formClass: 'OAuth2PasswordRequestFormStrict', tokenSeconds: 1800 }),
};
