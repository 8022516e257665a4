import { Transform } from 'node:stream';
import { build } from 'aurelia-cli';
import gulp from 'gulp';
import ts from 'typescript';
import tsconfig from '../../tsconfig.json';
import project from '../aurelia.json';

const transpile = () =>
  new Transform({
    objectMode: true,
    transform(file, _, done) {
      if (file.extname !== '.html') {
        file.contents = Buffer.from(
          ts.transpile(String(file.contents), { ...tsconfig.compilerOptions, module: 'amd' }),
        );
        file.extname = '.js';
      }
      done(null, file);
    },
  });

export default gulp.series(
  () => build.src(project),
  () => gulp.src('src/*.{ts,js,html}').pipe(transpile()).pipe(build.bundle()).resume(),
  () => build.dest(),
);
