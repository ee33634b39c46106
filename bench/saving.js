import { setTimeout as sleep } from 'node:timers/promises';
import { pageOf } from '../e2e/reddit/notes.js';
import { SUBREDDIT } from '../e2e/reddit/seed.js';
import { inChromium, until, visitThread } from './browsers.js';
import { devvitDecodeAndEncode } from './codec.js';
import { busyWorld, fullPage, notes, PAUSE_MS, rollWindow } from './data.js';
import { medians, ratioRow, repeat } from './measure.js';

const SAVES = 5;
/** They fill 90% of a page, which leaves the packing to the browser's zlib. */
const ROOMY_PAGE = 25_000;

async function timeSave(page, world, text) {
  const { revisions } = world.page(SUBREDDIT);
  const before = revisions.length;
  rollWindow(world);
  await page.keyboard.type(text);
  await sleep(PAUSE_MS);
  const enteredAt = Date.now();
  await page.keyboard.press('Enter');
  await until(() => revisions.length > before);
  return revisions[before].time - enteredAt;
}

function measure(text) {
  const world = busyWorld(text);
  return inChromium(world, async ({ page }) => {
    await visitThread(page, world);
    await page.locator('.sidenote-notes').first().click();
    await page.getByRole('textbox', { name: 'Note', exact: true }).click();
    const samples = await repeat(SAVES, async (i) => {
      const save = await timeSave(page, world, `note ${i}`);
      // The worker and the tab first finish what follows a save.
      await sleep(800);
      return { save, theirs: devvitDecodeAndEncode(text) };
    });
    return medians(samples);
  });
}

export async function saving() {
  const [full, roomy] = [await measure(fullPage), await measure(pageOf(notes.slice(0, ROOMY_PAGE)))];
  const what = 'From Enter until Reddit has the write, against toolbox-devvit’s decode and encode';
  return [
    ratioRow(what, full.save, full.theirs, 0.7),
    ratioRow('The same on a page that is 90% full', roomy.save, roomy.theirs, 0.5),
  ];
}
