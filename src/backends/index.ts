export { feathers } from './feathers.js';
export type { BackendPreset } from './preset.js';
