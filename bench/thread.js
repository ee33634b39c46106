import { readFileSync, statSync } from 'node:fs';
import { madeUpNotes, pageOf } from '../e2e/reddit/notes.js';
import { createWorld, SUBREDDIT, THREAD } from '../e2e/reddit/seed.js';
import { devvitDecodeTime } from './codec.js';
import { allBadges, FULL_PAGE, inChromium, median, ms, repeat, row, times, untilPainted } from './measure.js';
import { tasksDuring } from './trace.js';

const COMMENTS = 1000;
const VISITS = 9;
const IDLE_MS = 5000;
const notes = madeUpNotes(FULL_PAGE);

/** Every other author has notes. */
const authors = (count) => Array.from({ length: count }, (_, i) => (i % 2 ? `nobody${i}` : notes[i * 20].user));

function watchPage() {
  const seen = { shift: 0 };
  window.seen = seen;
  addEventListener('DOMContentLoaded', () => Object.assign(seen, { ready: performance.now() }));
  new PerformanceObserver((list) => {
    for (const { value } of list.getEntries()) seen.shift += value;
  }).observe({ type: 'layout-shift' });
  new MutationObserver((_, observer) => {
    if (!document.querySelector('.sidenote-notes')) return;
    seen.first = performance.now();
    observer.disconnect();
  }).observe(document, { childList: true, subtree: true });
}

async function visit({ page, killWorker }, { count = COMMENTS, isAsleep = false } = {}) {
  await page.goto('https://www.reddit.com/mod/x/banned');
  await page.waitForTimeout(300);
  if (isAsleep) await killWorker(page);
  await page.goto(THREAD);
  await allBadges(page, count + 1);
  await page.waitForTimeout(300);
  const { first, ready, shift } = await page.evaluate(() => window.seen);
  return { delay: first - ready, shift };
}

async function firstBadge(chrome, baseline) {
  const warm = await repeat(VISITS, () => visit(chrome));
  const cold = await repeat(VISITS, () => visit(chrome, { isAsleep: true }));
  const line = (what, visits, limit) => {
    const delay = median(visits.map((each) => each.delay));
    return row(
      what,
      `${times(delay / baseline)} one toolbox-devvit decode (${ms(delay)}, ${ms(baseline)})`,
      `${limit}×`,
      delay < limit * baseline,
    );
  };
  const shift = Math.max(...[...warm, ...cold].map((each) => each.shift));
  return [
    line('First filled badge after DOM ready', warm, 1),
    line('First filled badge, worker asleep', cold, 2),
    row('Layout shift, worst visit', String(shift), '0', shift === 0),
  ];
}

async function mainThread(chrome, world) {
  const { page } = chrome;
  async function traced(count) {
    world.authors = authors(count);
    return repeat(5, () => tasksDuring(page, () => visit(chrome, { count })));
  }
  const scriptIn = (tasks) => tasks.reduce((sum, { script }) => sum + script, 0);
  const longest = (runs, part) => median(runs.map((tasks) => Math.max(...tasks.map((task) => task[part]))));
  const [small, large] = [await traced(COMMENTS / 10), await traced(COMMENTS)];
  const growth = median(large.map(scriptIn)) / median(small.map(scriptIn));
  const idle = scriptIn(await tasksDuring(page, () => page.waitForTimeout(IDLE_MS)));

  const unmatched = 'https://www.reddit.com/plain';
  const markup = await page.evaluate(async () => (await fetch(location.href)).text());
  world.customPages.set('/plain', markup.replaceAll(' permalink=', ' data-permalink='));
  const plain = await repeat(5, () =>
    tasksDuring(page, () => page.goto(unmatched).then(() => page.waitForTimeout(1000))),
  );
  return [
    row('Longest script in one task', ms(longest(large, 'script')), '50 ms', longest(large, 'script') <= 50),
    row(
      'Longest task with layout and paint',
      `${ms(longest(large, 'whole'))}; without badges ${ms(longest(plain, 'whole'))}`,
    ),
    row('Script in five idle seconds', `${idle.toFixed(1)} ms`, 'idle', idle < 5),
    row('Ten times the comments: script', times(growth), 'about 10×', growth <= 12),
  ];
}

async function panel(chrome) {
  const { page } = chrome;
  const samples = await repeat(VISITS, async (i) => {
    await visit(chrome);
    const badge = page.locator('.sidenote-notes').nth(i % 3);
    const box = await badge.boundingBox();
    const open = await untilPainted(page, { event: 'pointerup', selector: '.note', text: 'u/' }, () =>
      page.mouse.click(box.x + 5, box.y + 5),
    );
    await page.keyboard.type(`note number ${i}`, { delay: 30 });
    const show = await untilPainted(page, { event: 'keydown', selector: '.note', text: `note number ${i}` }, () =>
      page.keyboard.press('Enter'),
    );
    await page.getByText('Saving…').waitFor({ state: 'hidden' });
    return [open, show];
  });
  return ['Opening the panel, first time on a page', 'Showing a saved note'].map((what, i) => {
    const time = median(samples.map((sample) => sample[i]));
    return row(what, ms(time), '50 ms', time <= 50);
  });
}

function weight() {
  const [{ js, css }] = JSON.parse(readFileSync('dist/chrome/manifest.json')).content_scripts;
  const bytes = [...js, ...css].reduce((sum, file) => sum + statSync(`dist/chrome/${file}`).size, 0);
  return row('Script and CSS in a tab', `${(bytes / 1000).toFixed(1)} KB`, '60 KB', bytes <= 60_000);
}

export function thread() {
  const baseline = devvitDecodeTime();
  const world = createWorld();
  world.put(SUBREDDIT, 'usernotes', pageOf(notes));
  world.authors = authors(COMMENTS);
  return inChromium(world, async (chrome) => {
    await chrome.page.addInitScript(watchPage);
    await visit(chrome);
    const rows = [
      ...(await firstBadge(chrome, baseline)),
      ...(await mainThread(chrome, world)),
      ...(await panel(chrome)),
      weight(),
    ];
    const downloads = world.requests(/GET .*Garden\/wiki\/usernotes$/).length;
    return [
      ...rows,
      row('Downloads of the page in all those visits and saves', String(downloads), '1', downloads === 1),
    ];
  });
}
