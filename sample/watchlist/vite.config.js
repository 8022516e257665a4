import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  // The server's Content-Security-Policy allows no data: address.
  build: { assetsInlineLimit: 0 },
});
