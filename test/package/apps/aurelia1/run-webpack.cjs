// Builds by the config that it is given, and prints the path of every module in the build. A warning fails it.
require('webpack')(require(process.argv[2]), (error, stats) => {
  if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString('errors-warnings'));
  console.log([...stats.compilation.fileDependencies].join('\n').replaceAll('\\', '/'));
});
