import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/**
 * An esbuild plugin that takes the same build of every Aurelia 1 package, as aurelia-webpack-plugin does.
 * Their `module` fields mix ES5 with ES2015, and an ES5 class cannot extend an ES2015 one.
 */
export const aurelia1Builds = {
  name: 'aurelia1-builds',
  setup(build) {
    build.onResolve({ filter: /^aurelia-[a-z-]+$/ }, ({ path: name }) => {
      const file = path.join(root, 'node_modules', name, 'dist/native-modules', `${name}.js`);
      return fs.existsSync(file) ? { path: file } : undefined;
    });
  },
};
