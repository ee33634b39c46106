import { createWorld } from '../e2e/reddit/seed.js';
import { allBadges, inChromium } from './browsers.js';
import { fullPage, rollWindow } from './data.js';
import { megabytes, repeat, row } from './measure.js';
import { addSubreddit } from './worker.js';

const SUBREDDITS = 20;
/** A decoded full page takes about 7 MB, so this holds only if the worker lets most of them go. */
const MOST_BYTES = 75e6;

/** Playwright has no DevTools session for a service worker, so this one goes through a page's. */
async function workerSession(page) {
  const devtools = await page.context().newCDPSession(page);
  const { targetId } = (await devtools.send('Target.getTargets')).targetInfos.find(
    ({ type }) => type === 'service_worker',
  );
  const { sessionId } = await devtools.send('Target.attachToTarget', { targetId, flatten: false });
  return {
    async send(method) {
      const reply = new Promise((resume) => devtools.once('Target.receivedMessageFromTarget', resume));
      await devtools.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) });
      return JSON.parse((await reply).message).result;
    },
  };
}

export function memory() {
  const world = createWorld();
  for (let i = 0; i < SUBREDDITS; i++) addSubreddit(world, `full${i}`, fullPage);
  return inChromium(world, async ({ page }) => {
    const worker = await workerSession(page);
    await repeat(SUBREDDITS, async (i) => {
      rollWindow(world);
      await page.goto(`https://www.reddit.com/r/full${i}/comments/p1/`);
      await allBadges(page, 7);
    });
    await worker.send('HeapProfiler.collectGarbage');
    const { usedSize } = await worker.send('Runtime.getHeapUsage');
    const what = `The worker’s heap after visiting ${SUBREDDITS} subreddits with full pages`;
    return [row(what, megabytes(usedSize), megabytes(MOST_BYTES), usedSize <= MOST_BYTES)];
  });
}
