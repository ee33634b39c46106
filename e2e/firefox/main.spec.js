import { FIREFOX_BUILD } from '../browsers/firefox.js';
import { addNotes } from '../chromium/panel-parts.js';
import { MODERATOR, THREAD } from '../reddit/seed.js';
import { addNote, badgeTexts, expect, expectPanel, findTab, openPanel, panelText, signIn, test } from './fixtures.js';

const click = async (page, text) => (await page.$(`.sidenote-panel >>> ::-p-text(${text})`)).click();

test('read, add, delete and undo in both designs, with a background script that keeps falling asleep', async ({
  launch,
  saved,
}) => {
  const browser = await launch({ prefs: { 'extensions.background.idle.timeout': 1000 } });
  const page = await signIn(await browser.newPage());
  for (const host of ['www', 'old']) {
    const added = () => saved('CompostSage').filter(({ text }) => text === `from ${host}`);
    await page.goto(THREAD.replace('www', host));
    await expect.poll(() => badgeTexts(page)).toHaveLength(7);
    await openPanel(page, 'CompostSage');
    expect(await panelText(page)).toContain('Patient with beginners');
    await new Promise((resume) => setTimeout(resume, 3000));
    await addNote(page, `from ${host}`);
    await expect.poll(added, { timeout: 60_000 }).toMatchObject([{ moderator: MODERATOR, link: 'l,p1,c1' }]);
    expect(await page.evaluate(() => window.shortcutsHeard)).toEqual([]);
    await click(page, 'Delete');
    await expect.poll(added, { timeout: 60_000 }).toEqual([]);
    await click(page, 'Undo');
    await expect.poll(added, { timeout: 60_000 }).toHaveLength(1);
  }
});

test('after an update an open tab recovers, with its draft and one badge each', async ({ launch, saved }) => {
  const browser = await launch();
  const page = await signIn(await browser.newPage());
  await openPanel(page, 'quiet_weeder');
  await page.keyboard.type('still here');
  const oldBadge = await page.$('.sidenote-badge');
  await browser.installExtension(FIREFOX_BUILD);
  await expect.poll(() => oldBadge.evaluate(({ isConnected }) => isConnected)).toBe(false);
  await expect.poll(() => badgeTexts(page)).toHaveLength(7);
  await openPanel(page, 'quiet_weeder');
  await expect.poll(() => page.$eval('.sidenote-panel >>> textarea', ({ value }) => value)).toBe('still here');
  await page.keyboard.press('Enter');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'still here' }]);
});

// Here because Chromium's tabs are never hidden under Playwright.
test('a hidden tab asks Reddit nothing, and fills when it is shown', async ({ launch, world }) => {
  const browser = await launch();
  const page = await browser.newPage();
  // The welcome page would look at each subreddit's wiki.
  await (await findTab(browser, 'moz-extension:')).close();
  await signIn(page);
  await openPanel(page, 'quiet_weeder');
  await (await browser.newPage()).bringToFront();
  await expect.poll(() => page.evaluate(() => document.hidden)).toBe(true);
  await page.goto('https://www.reddit.com/r/PracticeKitchen/');
  await new Promise((resume) => setTimeout(resume, 2000));
  expect(world.requests(/PracticeKitchen/i)).toEqual([]);
  await page.bringToFront();
  await expect.poll(() => badgeTexts(page)).toEqual([expect.stringContaining('Sells pans')]);
});

test('at 420 px the keyboard does it all: the shortcut, a usual note, a type, Tab and Escape', async ({
  launch,
  world,
  saved,
}) => {
  const time = Math.floor(Date.now() / 1000) - 60;
  addNotes(world, [
    { user: 'ann', text: 'Referral link', time },
    { user: 'bob', text: 'Referral link', time },
  ]);
  const page = await signIn(await (await launch()).newPage());
  await page.setViewport({ width: 420, height: 760 });
  const withAlt = async (key) => {
    await page.keyboard.down('Alt');
    await page.keyboard.press(key);
    await page.keyboard.up('Alt');
  };
  await expect.poll(() => badgeTexts(page)).toHaveLength(7);
  await page.focus('a[href*="/user/quiet_weeder"]');
  await withAlt('KeyN');
  await expectPanel(page);
  await page.keyboard.type('re');
  await expect.poll(() => panelText(page)).toContain('Referral link');
  await page.keyboard.press('ArrowDown');
  await withAlt('ArrowDown');
  await page.keyboard.press('Enter');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'Referral link', type: 'gooduser' }]);
  for (let i = 0; i < 20; i++) await page.keyboard.press('Tab');
  expect(await page.evaluate(() => document.activeElement.className)).toBe('sidenote-panel');
  await page.keyboard.press('Escape');
  await expect.poll(() => panelText(page)).toBeUndefined();
  expect(await page.evaluate(() => window.shortcutsHeard.filter((key) => key !== 'Alt'))).toEqual([]);
});
