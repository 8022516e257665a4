import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import express, { Router } from 'express';
import { HttpError } from './errors.js';
import { securityHeaders } from './site.js';

/** Serves sample/{name}/dist, and the settings that the app can only learn at run time. */
export function staticApp(name: string, config: object): Router {
  const folder = fileURLToPath(new URL(`../../../${name}/dist`, import.meta.url));
  return Router()
    .get('/config.json', (_, response) => {
      response.json(config);
    })
    .use(express.static(folder))
    .get('/{*route}', (request, response, next) => {
      if (!request.headers.accept?.includes('text/html')) return next();
      if (!fs.existsSync(path.join(folder, 'index.html')))
        throw new HttpError(404, `sample/${name} is not built. npm start builds it.`);
      response.sendFile('index.html', { root: folder });
    });
}

/** Serves the plugin's page for popups to land on, with its one inline script allowed by hash. */
export function popupCallback(): Router {
  const file = new URL('../../../../callback.html', import.meta.url);
  return Router().get('/callback.html', (request, response) => {
    // A browser hashes the script after turning CRLF, which Git may check out, into LF.
    const html = fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    const inlineScripts = [...html.matchAll(/<script[^>]*>(.*?)<\/script>/gs)].map(([, script = '']) => script);
    securityHeaders({ inlineScripts })(request, response, () => response.send(html));
  });
}
