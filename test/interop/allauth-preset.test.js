import { journey } from '../backends/journey/index.js';
import allauth, { allauthWith, BY_EMAIL, FLOWS } from './allauth.backend.js';

journey(allauth);

journey(
  {
    ...allauth,
    name: 'django-allauth with its default settings',
    preset: 'allauth({ username: true })',
    flows: FLOWS,
    says: { locked: allauth.says.locked },
    start: allauthWith({}),
  },
  { on: ['Aurelia 1'] },
);

journey(
  {
    ...allauth,
    name: 'django-allauth with typed codes',
    preset: 'allauth({ verifyByCode: true, resetByCode: true })',
    flows: [...FLOWS, 'confirm'],
    start: allauthWith({
      ...BY_EMAIL,
      ACCOUNT_EMAIL_VERIFICATION: 'mandatory',
      ACCOUNT_EMAIL_VERIFICATION_BY_CODE_ENABLED: true,
      ACCOUNT_PASSWORD_RESET_BY_CODE_ENABLED: true,
    }),
  },
  { on: ['Aurelia 2'] },
);
