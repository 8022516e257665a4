import aurelia from '@aurelia/vite-plugin';

export default { plugins: [aurelia()], esbuild: { target: 'es2022' } };
