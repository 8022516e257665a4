const path = require('node:path');
const { AureliaPlugin } = require('aurelia-webpack-plugin');

module.exports = {
  mode: 'production',
  entry: { app: 'aurelia-bootstrapper' },
  output: { path: path.resolve('scripts'), publicPath: 'scripts/' },
  resolve: { extensions: ['.ts', '.js'], modules: [path.resolve('src'), 'node_modules'] },
  performance: false,
  module: {
    rules: [
      { test: /\.ts$/, loader: 'ts-loader' },
      { test: /\.html$/, loader: 'html-loader', options: { minimize: false } },
      { test: /\.css$/, loader: 'css-loader', options: { esModule: false } },
    ],
  },
  plugins: [new AureliaPlugin()],
};
