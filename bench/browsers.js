// Both browsers behind one face. Shared parts use only what Playwright's and Puppeteer's pages have in common.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { launchChromium } from '../e2e/browsers/chromium.js';
import { chromiumPath } from '../e2e/browsers/find.js';
import { findTab, launchFirefox } from '../e2e/browsers/firefox.js';
import { MODERATOR, THREAD } from '../e2e/reddit/seed.js';
import { startReddit } from '../e2e/reddit/server.js';

const PATIENCE_MS = 120_000;
const VIEWPORT = { width: 1280, height: 800 };
const EMPTY_PAGE = 'https://www.reddit.com/empty';

export async function until(test) {
  for (const start = Date.now(); !(await test()); await sleep(100)) {
    if (Date.now() - start > PATIENCE_MS) throw new Error(`Gave up waiting for ${test}`);
  }
}

async function onReddit(world, task) {
  world.customPages.set('/empty', '<!doctype html><title>Empty</title>');
  const reddit = await startReddit(world);
  return task(reddit).finally(reddit.close);
}

export const inChromium = (world, task) =>
  onReddit(world, async (reddit) => {
    const chrome = await launchChromium(reddit, { viewport: VIEWPORT });
    try {
      const page = await chrome.closeWelcome();
      await chrome.signIn(world.signIn(MODERATOR));
      return await task({
        page,
        reddit,
        onEveryPage: (script, input) => page.addInitScript(script, input),
        stopWorker: () => chrome.killWorker(page),
        openOptions: (route) => page.goto(chrome.optionsUrl(route)).then(() => page),
      });
    } finally {
      await chrome.context.close();
    }
  });

/** The same Chromium on the same practice Reddit, with nothing installed. */
export async function withoutExtension(reddit, task) {
  const context = await chromium.launchPersistentContext('', {
    executablePath: chromiumPath(),
    viewport: VIEWPORT,
    args: [
      `--host-resolver-rules=MAP *.reddit.com 127.0.0.1:${reddit.port}, MAP * ~NOTFOUND`,
      '--no-proxy-server',
      '--ignore-certificate-errors',
    ],
  });
  try {
    return await task(await context.newPage());
  } finally {
    await context.close();
  }
}

/** Firefox's worker cannot be stopped from outside. With `dozes` it stops itself after two idle seconds. */
export const inFirefox = (world, task, { dozes } = {}) =>
  onReddit(world, async (reddit) => {
    const firefox = await launchFirefox(reddit, { prefs: dozes && { 'extensions.background.idle.timeout': 2000 } });
    try {
      // The only way to a page of ours is the welcome. Its script is left behind, since it would wake the worker.
      const own = await findTab(firefox, 'moz-extension:');
      await own.evaluate(() => void setTimeout(() => location.assign('/icons/icon.svg')));
      const page = await firefox.newPage();
      await page.goto(`https://www.reddit.com/switch?account=${MODERATOR}&to=/empty`);
      const isAsleep = async () => !(await browser.runtime.getContexts({ contextTypes: ['BACKGROUND'] })).length;
      return await task({
        page,
        onEveryPage: (script, input) => page.evaluateOnNewDocument(script, input),
        stopWorker: () => until(() => own.evaluate(isAsleep)),
      });
    } finally {
      await firefox.close();
    }
  });

export const allBadges = (page, count) =>
  until(() => page.evaluate((all) => document.querySelectorAll('.sidenote-badge > button').length === all, count));

/** Leaves the tab with nothing to do. */
export async function leave(page) {
  await page.goto(EMPTY_PAGE);
  await sleep(200);
}

/** Comes to the thread from another page, and waits for all its badges. */
export async function visitThread(page, world) {
  await leave(page);
  await page.goto(THREAD);
  await allBadges(page, world.authors.length + 1);
  await sleep(200);
}

/** From the input event to the end of the first frame in which the element's text includes `text`. */
export async function untilPainted(page, { event, selector, text }, act) {
  await page.evaluate(
    ([type, wanted, words]) => {
      const root = () => document.querySelector('.sidenote-panel')?.shadowRoot ?? document;
      window.painted = new Promise((report, giveUp) => {
        setTimeout(() => giveUp(new Error(`“${words}” was never painted in ${wanted}.`)), 10_000);
        const look = (start) =>
          requestAnimationFrame(() => {
            if (!root().querySelector(wanted)?.textContent.includes(words)) return look(start);
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = () => report(performance.now() - start);
            port2.postMessage(null);
          });
        addEventListener(type, ({ timeStamp }) => look(timeStamp), { capture: true, once: true });
      });
    },
    [event, selector, text],
  );
  await act();
  return page.evaluate(() => window.painted);
}
