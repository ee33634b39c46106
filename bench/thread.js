import { readFileSync, statSync } from 'node:fs';
import { inChromium, visitThread, withoutExtension } from './browsers.js';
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

const readyAt = () => performance.getEntriesByType('navigation')[0].domContentLoadedEventEnd;

export function thread() {
  const world = busyWorld();
  return inChromium(world, ({ page, reddit }) =>
    withoutExtension(reddit, async (plainPage) => {
      const [, ...samples] = await repeat(VISITS + 1, async () => {
        rollWindow(world);
        await visitThread(page, world);
        await visitThread(plainPage);
        return { ours: await page.evaluate(readyAt), plain: await plainPage.evaluate(readyAt) };
      });
      const { ours, plain } = medians(samples);
      return [ratioRow('The thread’s `DOMContentLoaded`, against no extension', ours, plain, 1.2)];
    }),
  );
}
