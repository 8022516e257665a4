import type { Film } from '../films';
import template from './film-card.html?raw';

export class FilmCard {
  static readonly $au = { type: 'custom-element', name: 'film-card', template, bindables: ['film'] };
  film?: Film;
}
