// An Aurelia 2 app that holds the manual's recipes, for the test to call.
import { RouterConfiguration, route } from '@aurelia/router';
import Aurelia, { CustomElement, type CustomElementType } from 'aurelia';
import { AuthConfiguration, IAuthService } from 'aurelia-signin/aurelia2';
import { AuthForm } from 'aurelia-signin/aurelia2/form';
import { createApi } from './axios-api';
import { resetCaptcha } from './captcha';
import { openEvents } from './events';
import { createHub } from './hub';
import { loginMarkup } from './login-markup';
import { openSocket } from './socket';

const page = (name: string, template: string): CustomElementType => CustomElement.define({ name, template });

@route({
  routes: [
    { path: '', component: page('home-page', '<h1>Home</h1>') },
    { path: 'login', component: page('login-page', loginMarkup) },
    { path: 'orders', component: page('orders-page', '<h1>Orders</h1>'), data: { auth: true } },
  ],
})
class Shop {}

const aurelia = Aurelia.register(
  RouterConfiguration,
  AuthConfiguration.customize({ refreshTokenUrl: '/auth/refresh' }),
  AuthForm,
).app(CustomElement.define({ name: 'my-app', template: '<au-viewport></au-viewport>' }, Shop));
const auth = aurelia.container.get(IAuthService);
resetCaptcha(auth);
Object.assign(window, { auth, createApi, createHub, openSocket, openEvents });
void aurelia.start();
