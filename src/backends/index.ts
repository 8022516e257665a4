export { authJs } from './auth-js.js';
export { betterAuth } from './better-auth.js';
export { directus } from './directus.js';
export { feathers } from './feathers.js';
export type { BackendPreset } from './preset.js';
export { strapi } from './strapi.js';
