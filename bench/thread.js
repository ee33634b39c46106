import { readFileSync, statSync } from 'node:fs';
import { THREAD } from '../e2e/reddit/seed.js';
import { inChromium, leave, withoutExtension } from './browsers.js';
import { busyWorld, rollWindow } from './data.js';
import { medians, ratioRow, repeat, row } from './measure.js';

const VISITS = 11;
const MOST_BYTES = 90_000;

/** A tab on the wiki's editor loads every content script, so all are counted. */
export function weight() {
  const scripts = JSON.parse(readFileSync('dist/chrome/manifest.json')).content_scripts;
  const files = new Set(scripts.flatMap(({ js = [], css = [] }) => [...js, ...css]));
  const bytes = [...files].reduce((sum, file) => sum + statSync(`dist/chrome/${file}`).size, 0);
  return [row('Script and CSS that a tab can load', `${(bytes / 1000).toFixed(1)} KB`, '90 KB', bytes <= MOST_BYTES)];
}

async function timeLoad(page, expected) {
  await page.goto(THREAD);
  await page.waitForFunction((selector) => document.querySelector(selector), expected);
  const time = await page.evaluate(() => performance.getEntriesByType('navigation')[0].domContentLoadedEventEnd);
  await leave(page);
  return time;
}

export function thread() {
  const world = busyWorld();
  return inChromium(world, ({ page, reddit }) =>
    withoutExtension(reddit, async (plainPage) => {
      // The first visit downloads the notes.
      const [, ...samples] = await repeat(VISITS + 1, async () => {
        rollWindow(world);
        return { ours: await timeLoad(page, '.sidenote-notes'), plain: await timeLoad(plainPage, 'shreddit-comment') };
      });
      const { ours, plain } = medians(samples);
      return [ratioRow('The thread’s `DOMContentLoaded`, against no extension', ours, plain, 1.2)];
    }),
  );
}
