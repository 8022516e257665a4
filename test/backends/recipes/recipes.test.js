import { journey } from '../journey/index.js';
import recipes from './recipes.backend.js';

// The presets have shown that the journey is the same on both versions.
recipes.forEach((recipe, index) => journey(recipe, { on: [`Aurelia ${1 + (index % 2)}`] }));
