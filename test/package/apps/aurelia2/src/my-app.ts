import { route } from '@aurelia/router';
import { LoginPage } from './login-page';
import { ProfilePage } from './profile-page';

@route({
  routes: [
    { path: ['', 'login'], component: LoginPage, title: 'Login', data: { auth: false } },
    { path: 'profile', component: ProfilePage, title: 'Profile', data: { auth: true } },
  ],
})
export class MyApp {
  title = 'App';
}
