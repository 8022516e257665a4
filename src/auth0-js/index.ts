export { auth0Js, type Auth0JsOptions } from './auth0-js.js';
