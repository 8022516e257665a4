// Builds a consumer that holds one of the Aurelia 1 apps, with whichever version of a tool it has installed.
import assert from 'node:assert/strict';

/** Resolves with the path of every module in the build, one a line. */
export function buildWithWebpack(app, config) {
  app.remove('scripts');
  return app.node('run-webpack.cjs', config);
}

/** The folders under dist/ from which webpack took the package's code. */
export function formatsIn(modules) {
  return [...new Set(modules.match(/(?<=aurelia-(?:signin|auth)\/dist\/)\w+(?=.*\.js$)/gm))];
}

export async function buildWithCli(app, environment) {
  app.remove('scripts');
  const printed = await app.node('node_modules/aurelia-cli/bin/aurelia-cli.js', 'build', '--env', environment);
  // The CLI succeeds even when it cannot find or parse a module.
  assert.doesNotMatch(printed, /ERROR|WARN/);
}

/** Adds the line that aurelia-auth's users have in their aurelia.json. */
export function pointAtAmd(app) {
  app.edit('aurelia_project/aurelia.json', ({ build }) =>
    build.bundles[0].dependencies.push({
      name: 'aurelia-auth',
      path: '../node_modules/aurelia-auth/dist/amd',
      main: 'aurelia-auth',
    }),
  );
}

/** Puts in the app that uses the elements. */
export function copyElementsApp(app) {
  app.remove('src');
  app.copy('elements');
  app.copy('aurelia1-elements');
}

/** Puts the aurelia-auth app on the lean entry, with some of the features. */
export function copyLeanApp(app) {
  app.remove('src');
  app.copy('aurelia-auth');
  app.rename("'aurelia-auth'", "'aurelia-signin/lean'");
  app.copy('aurelia1-lean');
}

/** What an app of aurelia-auth's time is built with. */
export const OLD_TOOLS = [
  'bluebird@3.5.5',
  'typescript@3.9.10',
  'webpack@4.47.0',
  'aurelia-webpack-plugin@4.0.0',
  'html-loader@0.5.5',
  'aurelia-cli@1.2.3',
  'requirejs@2.3.8',
  'text@npm:requirejs-text@2.0.16',
];
