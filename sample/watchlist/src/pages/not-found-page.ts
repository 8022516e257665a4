import { CustomElement } from 'aurelia';
import template from './not-found-page.html?raw';

export const NotFoundPage = CustomElement.define({ name: 'not-found-page', template });
