// An Aurelia 1 app with an endpoint of aurelia-api.
import 'aurelia-polyfills';
import { Config, configure as configureApi } from 'aurelia-api';
import { Container } from 'aurelia-framework';
import { initialize } from 'aurelia-pal-browser';
import { AuthService } from 'aurelia-signin';
import { addToken } from './endpoints.js';

initialize();
const container = new Container();
configureApi({ container }, (config) => config.registerEndpoint('shop', '/api/'));
window.auth = container.get(AuthService);
addToken(window.auth, container, 'shop');
window.shop = container.get(Config).getEndpoint('shop');
