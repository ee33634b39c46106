import { test as base } from '@playwright/test';
import { notesOnWiki } from './reddit/nxg.js';
import { createWorld, SUBREDDIT } from './reddit/seed.js';
import { startReddit } from './reddit/server.js';

/** Gives each test a practice Reddit of its own. */
export const withReddit = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  world: ({}, use) => use(createWorld()),

  async reddit({ world }, use) {
    const reddit = await startReddit(world);
    await use(reddit);
    reddit.close();
  },

  /** Reads one user's notes, or all, straight from the wiki. */
  saved: ({ world }, use) =>
    use((user, subreddit = SUBREDDIT) =>
      notesOnWiki(world, subreddit).filter((note) => !user || note.user.toLowerCase() === user.toLowerCase()),
    ),
});
