import fs from 'node:fs';
import path from 'node:path';
import * as brands from '@fortawesome/free-brands-svg-icons';
import { root } from './project.js';

function imageOf(name) {
  const [width, height, , , outline] = brands[name].icon;
  const svg = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 ${width} ${height}'><path d='${outline}'/></svg>`;
  return `url("data:image/svg+xml,${svg.replace(/[<>]/g, encodeURIComponent)}")`;
}

/** A stylesheet under src/ as it is published: with an image in place of each `brand-icon(name)`. */
export function stylesheet(source) {
  const text = fs.readFileSync(path.join(root, 'src', source), 'utf8');
  return text.replace(/brand-icon\((\w+)\)/g, (_whole, name) => imageOf(name));
}
