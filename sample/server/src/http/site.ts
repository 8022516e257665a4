import { createHash } from 'node:crypto';
import express, { type Express, type RequestHandler } from 'express';
import helmet from 'helmet';

export const cspHash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

// Aurelia 1 adds this one rule to the page, for show.bind.
const AURELIA_STYLE = cspHash('.aurelia-hide { display:none !important; }');

/** What a page may use beyond its own origin. */
export interface Allowed {
  connectTo?: string[];
  submitTo?: string[];
  inlineScripts?: string[];
}

export function securityHeaders({ connectTo = [], submitTo = [], inlineScripts = [] }: Allowed): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        'default-src': ["'self'"],
        'script-src': ["'self'", ...inlineScripts.map(cspHash)],
        'style-src': ["'self'", AURELIA_STYLE],
        'img-src': ["'self'"],
        'connect-src': ["'self'", ...connectTo],
        'form-action': ["'self'", ...submitTo],
        'base-uri': ["'self'"],
        'object-src': ["'none'"],
        'frame-ancestors': ["'none'"],
      },
    },
    // With this header the app could not tell a closed popup from an open one, nor close it.
    crossOriginOpenerPolicy: false,
    strictTransportSecurity: false,
  });
}

export function createSite(origin: string, allowed: Allowed = {}): Express {
  const { host } = new URL(origin);
  return express()
    .use(securityHeaders(allowed))
    .use((request, response, next) => {
      // CORS and redirect URIs name one origin, so a visit to 127.0.0.1 would only half work.
      if (request.headers.host !== host)
        return response.redirect(307, origin + (request.url.startsWith('/') ? request.url : '/'));
      response.set('Cache-Control', 'no-store');
      next();
    });
}
