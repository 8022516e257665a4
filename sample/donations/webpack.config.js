import { fileURLToPath } from 'node:url';
import { AureliaPlugin } from 'aurelia-webpack-plugin';
import HtmlPlugin from 'html-webpack-plugin';
import CssPlugin from 'mini-css-extract-plugin';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  context: here('.'),
  entry: { app: ['./src/styles/index.css', 'aurelia-bootstrapper'] },
  output: { path: here('dist'), publicPath: '/', filename: '[name].[contenthash].js', clean: true },
  resolve: {
    extensions: ['.ts', '.js'],
    // The plugin is linked here, not installed. AureliaPlugin must see it inside node_modules, and it must share our Aurelia.
    // An app that installs it needs only: modules: [here('src'), 'node_modules'].
    symlinks: false,
    modules: [here('src'), here('../../node_modules'), 'node_modules'],
  },
  // Development mode's default uses eval, which the Content-Security-Policy forbids.
  devtool: 'source-map',
  stats: 'errors-warnings',
  performance: false,
  module: {
    rules: [
      { test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022', tsconfig: here('tsconfig.json') } },
      { test: /\.html$/, include: here('src'), loader: 'html-loader', options: { minimize: false, sources: false } },
      { test: /\.css$/, use: [CssPlugin.loader, 'css-loader'] },
    ],
  },
  plugins: [
    new AureliaPlugin({ features: { ie: false, svg: false, polyfills: 'esnext' } }),
    new CssPlugin({ filename: '[name].[contenthash].css' }),
    new HtmlPlugin({ template: 'index.ejs', favicon: 'src/styles/bird.svg' }),
  ],
};
