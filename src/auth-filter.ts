// Apps written for aurelia-auth name this module in their webpack config, or in a view's <require>.
export { AuthFilterValueConverter } from './aurelia1/standard-edition.js';
