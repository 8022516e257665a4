import { journey } from '../backends/journey/index.js';
import backends, { djangoWith, djoser, simpleJwt } from './django.backend.js';

for (const backend of backends) journey(backend);

const RETYPED = { USER_CREATE_PASSWORD_RETYPE: true, PASSWORD_RESET_CONFIRM_RETYPE: true, SET_PASSWORD_RETYPE: true };

journey(
  {
    ...djoser,
    name: 'djoser with no activation, and retyped passwords',
    preset: 'djoser()',
    flows: [...djoser.flows.filter((flow) => !['confirm', 'resend'].includes(flow)), 'changeEmail'],
    says: { emailChanged: /^Your changes have been saved/ },
    start: djangoWith({ djoser: RETYPED }),
  },
  { on: ['Aurelia 2'] },
);

journey(
  {
    ...simpleJwt,
    name: 'Simple JWT with no blacklist',
    preset: 'simpleJwt()',
    flows: ['renewal'],
    start: djangoWith(),
  },
  { on: ['Aurelia 1'] },
);
