import { IRouteContext } from '@aurelia/router';
import { resolve } from 'aurelia';

export class NavBar {
  navigation = resolve(IRouteContext).routeConfigContext.navigationModel;
}
