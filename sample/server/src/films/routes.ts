import cors from 'cors';
import express, { Router } from 'express';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import type { Origins } from '../settings.js';
import type { Watchlists } from '../store/watchlists.js';
import { CHART_API, LIST_API } from './apis.js';
import { requireBoundToken } from './bound-tokens.js';

export const LIST_PATH = '/api/list';
export const CHART_PATH = '/chart';

const MOST_FILMS = 500;
const FILM = 'A film is a text of 1 to 200 characters.';
const Addition = z.object(
  { films: z.array(z.string(FILM).min(1, FILM).max(200, FILM), 'films must be a list.') },
  'The body must be a JSON object.',
);

/** The signed-in user's films. Every reply is the list as it then stands. */
export function listApi(origins: Origins, watchlists: Watchlists): Router {
  const routes = Router()
    .use(requireBoundToken(LIST_API, origins.watchlist, origins.identity), express.json())
    .get('/', (_, response) => {
      response.json({ films: watchlists.of(response.locals.subject) });
    })
    .post('/', (request, response) => {
      const { subject } = response.locals;
      const { films } = validate(Addition, request.body);
      if (new Set([...watchlists.of(subject), ...films]).size > MOST_FILMS)
        throw new HttpError(400, `A watchlist holds ${MOST_FILMS} films at most.`);
      watchlists.add(subject, films);
      response.json({ films: watchlists.of(subject) });
    })
    .delete('/:film', (request, response) => {
      watchlists.remove(response.locals.subject, request.params.film);
      response.json({ films: watchlists.of(response.locals.subject) });
    });
  return Router().use(LIST_PATH, routes);
}

/** The films that are on the most lists. It is on another origin, and takes another token. */
export function chartApi(origins: Origins, watchlists: Watchlists): Router {
  const forTheApp = cors({
    origin: [origins.watchlist],
    methods: ['GET'],
    allowedHeaders: ['Authorization', 'DPoP'],
    exposedHeaders: ['WWW-Authenticate'],
    maxAge: 600,
  });
  return Router()
    .use(CHART_PATH, forTheApp, requireBoundToken(CHART_API, origins.reports, origins.identity))
    .get(CHART_PATH, (_, response) => {
      response.json({ chart: watchlists.mostListed(5) });
    });
}
