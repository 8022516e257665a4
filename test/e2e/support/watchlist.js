// The steps that the watchlist's tests share.
import path from 'node:path';
import { beforeEach } from 'node:test';
import sqlite from 'node-sqlite3-wasm';
import { useSample } from './sample.js';

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const link = (page, name) => page.getByRole('link', { name, exact: true });
export const shows = (page, name) => page.getByRole('heading', { level: 1, name }).waitFor();
export const films = (page) => page.locator('film-card h2').allTextContents();
export const choose = (page, account) => page.getByRole('button', { name: account }).click();
export const focused = (page) => page.evaluate(() => document.activeElement.textContent.trim());

export async function signIn(page, account = 'Demo User One') {
  await button(page, 'Sign in').click();
  await choose(page, account);
  await button(page, 'Sign out').waitFor();
}

export async function add(page, title) {
  await button(page, `Add ${title}`).click();
  await button(page, `Remove ${title}`).waitFor();
}

/** As `useSample`, and each test begins with every list empty. */
export function useWatchlist(env) {
  const sample = useSample('watchlist', env);
  beforeEach(() => {
    const db = new sqlite.Database(path.join(sample.server.dataFolder, 'sample.sqlite'));
    db.run('DELETE FROM listed_films');
    db.close();
  });
  return sample;
}
