const { ModuleDependenciesPlugin } = require('aurelia-webpack-plugin');
const config = require('./webpack.config.cjs');

config.plugins.push(new ModuleDependenciesPlugin({ 'aurelia-auth': ['./auth-filter'] }));
module.exports = config;
