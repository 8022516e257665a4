export { demoBackend } from './demo-backend.js';
export { signInAs } from './sign-in-as.js';
