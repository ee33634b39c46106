import { THREAD } from '../e2e/reddit/seed.js';
import { inChromium, inFirefox, leave, until, visitThread } from './browsers.js';
import { devvitDecode } from './codec.js';
import { busyWorld, rollWindow } from './data.js';
import { medians, ratioRow, repeat } from './measure.js';

const countInView = () =>
  [...document.querySelectorAll('.sidenote-badge')].filter((host) => host.getBoundingClientRect().top < innerHeight)
    .length;

/** Notes the first frame in which the page's first `count` badges are filled. An observer would slow the page. */
function watchBadges(count) {
  const hosts = document.getElementsByClassName('sidenote-badge');
  function look() {
    const isFilled = Array.from({ length: count }, (_, i) => hosts[i]?.firstChild).every(Boolean);
    if (isFilled) window.filledAt = performance.now();
    else requestAnimationFrame(look);
  }
  requestAnimationFrame(look);
}

/** Zero where the badges are in the first paint. */
function sinceFirstPaint() {
  const [paint] = performance.getEntriesByName('first-contentful-paint');
  return Math.max(0, window.filledAt - paint.startTime);
}

function measure(inBrowser, visits) {
  const world = busyWorld();
  async function visitOften({ page, onEveryPage, stopWorker }) {
    await visitThread(page, world);
    await onEveryPage(watchBadges, await page.evaluate(countInView));
    await leave(page);
    const samples = await repeat(visits, async () => {
      rollWindow(world);
      await stopWorker();
      await page.goto(THREAD);
      await until(() => page.evaluate(() => window.filledAt));
      const wait = await page.evaluate(sinceFirstPaint);
      await leave(page);
      return { wait, decode: devvitDecode() };
    });
    return medians(samples);
  }
  return inBrowser(world, visitOften, { dozes: true });
}

export async function badges() {
  const [chromium, firefox] = [await measure(inChromium, 5), await measure(inFirefox, 3)];
  const what = 'From first paint until the badges in view are filled, worker asleep, against one toolbox-devvit decode';
  return [
    ratioRow(what, chromium.wait, chromium.decode, 0.5),
    ratioRow('The same in Firefox', firefox.wait, firefox.decode),
  ];
}
