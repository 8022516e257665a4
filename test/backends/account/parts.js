// What the stand-ins for account flows have in common.
import { Reply } from '../../support/site.js';
import { DEMO, fieldsOf, JSON_BODY } from '../stand-in.js';

export const CODE = '123456';
export const RECOVERY_CODE = 'abcde-12345';
export const BY_EMAIL = { email: String, password: String };
export const ANY_EMAIL = { email: String };
export const ONLY_EMAIL = { email: DEMO.name };

export const json = (request, shape) => fieldsOf(request, JSON_BODY, shape);
export const noContent = () => new Reply(204);
