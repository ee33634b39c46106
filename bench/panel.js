import { setTimeout as sleep } from 'node:timers/promises';
import { inChromium, untilPainted, visitThread } from './browsers.js';
import { busyWorld, rollWindow } from './data.js';
import { median, medians, ratioRow, repeat } from './measure.js';

const VISITS = 5;
/** From the second letter on, each finds usual notes among the made-up ones. */
const TYPED = 'self pro';

/** A click as a hand makes it, so that the hover and the press are not counted. */
async function timeClick(page, { x, y }, shown) {
  await page.mouse.move(x + 5, y + 5);
  await sleep(300);
  await page.mouse.down();
  await sleep(80);
  return untilPainted(page, { event: 'pointerup', ...shown }, () => page.mouse.up());
}

/** The median of the keystrokes after the first. */
async function timeTyping(page, shown) {
  const [first, ...keys] = TYPED;
  await sleep(400);
  await page.keyboard.type(first);
  const times = await repeat(keys.length, async (i) => {
    await sleep(60);
    // The panel keeps its keys from the page, so both are timed from the event that follows.
    return untilPainted(page, { event: 'beforeinput', ...shown }, () => page.keyboard.type(keys[i]));
  });
  return median(times);
}

function prepareBarePopover() {
  const dialog = Object.assign(document.createElement('dialog'), { popover: 'auto' });
  dialog.append('bare', document.createElement('textarea'));
  document.body.append(dialog);
  const open = () => {
    dialog.showPopover();
    dialog.lastChild.focus();
  };
  addEventListener('click', open, { once: true });
}

async function openBoth(page, world) {
  rollWindow(world);
  await visitThread(page, world);
  const badge = await page.evaluate(() => document.querySelector('.sidenote-notes').getBoundingClientRect().toJSON());
  const open = await timeClick(page, badge, { selector: 'dialog li', text: '' });
  const key = await timeTyping(page, { selector: '[role=listbox]', text: 'self promotion' });
  // A draft would come back at the next opening.
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('Backspace');
  await page.mouse.click(1200, 700);
  await page.locator('.sidenote-panel').waitFor({ state: 'detached' });
  await page.evaluate(prepareBarePopover);
  const bare = { selector: ':popover-open', text: 'bare' };
  return {
    open,
    key,
    bareOpen: await timeClick(page, { x: 1200, y: 400 }, bare),
    bareKey: await timeTyping(page, bare),
  };
}

export async function panel() {
  const world = busyWorld();
  const samples = await inChromium(world, ({ page }) => repeat(VISITS, () => openBoth(page, world)));
  const { open, key, bareOpen, bareKey } = medians(samples);
  return [
    ratioRow('Opening the panel, against a bare popover', open, bareOpen, 1.5),
    ratioRow('A keystroke with suggestions, against one in that popover', key, bareKey, 1.5),
  ];
}
