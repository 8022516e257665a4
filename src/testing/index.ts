export { signInAs } from './sign-in-as.js';
