// No package of Aurelia 1 states its version, so each is known by what the least one that works brought.
import { HttpClient } from 'aurelia-fetch-client';
import type { Aurelia } from 'aurelia-framework';
import { Router } from 'aurelia-router';

function configuresInPlace(): boolean {
  const { configure } = HttpClient.prototype;
  const interceptors: object[] = [];
  let isInPlace = false;
  configure.call({ interceptors }, (config) => (isInPlace = config.interceptors === interceptors));
  return isInPlace;
}

/** The packages that the app must update, each with its least version. `aurelia` has begun to start. */
export function packagesToUpdate(aurelia: Aurelia): string[] {
  const isTooOld = {
    'aurelia-framework to 1.1': 'started' in aurelia,
    'aurelia-router to 1.4': !('_parentCatchAllHandler' in Router.prototype),
    'aurelia-fetch-client to 1.1': !configuresInPlace(),
  };
  return Object.entries(isTooOld).flatMap(([update, isNeeded]) => (isNeeded ? update : []));
}
