// Times the real worker in Chromium, through the requests that the options page sends.
import { setTimeout as sleep } from 'node:timers/promises';
import { MODERATOR } from '../e2e/reddit/seed.js';
import { inChromium, until } from './browsers.js';
import { PAUSE_MS, rollWindow } from './data.js';

/** Runs in the page. The input is JSON, which Playwright hands over far faster than 27,000 objects. */
async function askInPage([request, json]) {
  const input = JSON.parse(json);
  const start = Date.now();
  const { value, problem } = await chrome.runtime.sendMessage({ request, input });
  const failure = problem ?? value?.problem;
  if (failure) throw new Error(failure.message);
  return { start, end: Date.now(), left: value?.left };
}

export function withWorker(world, task) {
  return inChromium(world, async ({ page, openOptions, stopWorker }) => {
    // A page of ours that asks nothing by itself.
    await openOptions('welcome');
    await page.goto(new URL('/icons/icon.svg', page.url()).href);
    const ask = (request, input) => page.evaluate(askInPage, [request, JSON.stringify(input)]);

    /** From the request until Reddit has the last write that it causes. */
    async function timeChanges(subreddit, changes) {
      const id = crypto.randomUUID();
      rollWindow(world);
      const { start } = await ask('bulkChange', { id, account: MODERATOR, subreddit, changes });
      await until(async () => (await ask('progress', { ids: [id] })).left === 0);
      const { time } = world.page(subreddit).revisions.at(-1);
      if (time < start) throw new Error(`A change in r/${subreddit} wrote nothing.`);
      return time - start;
    }

    async function timeSave(subreddit, user) {
      const time = Math.floor(Date.now() / 1000);
      const note = { user, text: crypto.randomUUID(), time, moderator: MODERATOR, type: null, link: null };
      await sleep(PAUSE_MS);
      return timeChanges(subreddit, [{ kind: 'add', note }]);
    }

    async function timeLoad(subreddit, user) {
      const { start, end } = await ask('notes', { subreddit, users: [user] });
      return end - start;
    }

    return task({ timeChanges, timeSave, timeLoad, stopWorker });
  });
}

/** Gives the moderator one more subreddit. */
export function addSubreddit(world, name, page) {
  world.accounts.get(MODERATOR).moderates[name] = ['all'];
  world.put(name, 'usernotes', page);
}
