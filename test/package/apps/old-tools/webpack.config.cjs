const path = require('node:path');
const { AureliaPlugin } = require('aurelia-webpack-plugin');

module.exports = {
  mode: 'production',
  entry: { app: ['./bluebird.cjs', 'aurelia-bootstrapper'] },
  output: { path: path.resolve('scripts'), publicPath: 'scripts/' },
  resolve: { modules: [path.resolve('src'), 'node_modules'] },
  performance: false,
  module: { rules: [{ test: /\.html$/, loader: 'html-loader' }] },
  plugins: [new AureliaPlugin()],
};
