import { madeUpNotes, pageOf } from '../e2e/reddit/notes.js';
import { createWorld, SUBREDDIT } from '../e2e/reddit/seed.js';

export const FULL_PAGE = 27_000;
const COMMENTS = 1000;
/** Before each save, so that it is the first after a pause and waits for no other. */
export const PAUSE_MS = 500;

export const notes = madeUpNotes(FULL_PAGE);
export const fullPage = pageOf(notes);

/** Every other author has notes. */
const authors = (count) =>
  Array.from({ length: count }, (_, i) => (i % 2 ? `nobody${i}` : notes[(i * 20) % FULL_PAGE].user));

/** A long thread, in a subreddit with that page of notes. */
export function busyWorld(page = fullPage) {
  const world = createWorld();
  world.put(SUBREDDIT, 'usernotes', page);
  world.authors = authors(COMMENTS);
  return world;
}

/** Starts Reddit's next ten minutes. The limit itself stays at the real 100 requests. */
export function rollWindow(world) {
  for (const account of world.accounts.values()) account.resetAt = 0;
}
