import { mkdirSync } from 'node:fs';
import { MODERATOR, THREAD } from '../reddit/seed.js';
import { addNote, badgeTexts, expect, findTab, openPanel, panelText, signIn, test } from './fixtures.js';

const NEVER_REMEMBERS = { 'browser.privatebrowsing.autostart': true };
// A test's install is temporary. These let what it stored be there for the next one.
const KEEPS_DATA = {
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
};

test('a Firefox that never remembers history saves notes, and unsent ones outlive restarts and the setting', async ({
  launch,
  world,
  saved,
}, { outputDir }) => {
  // It starts Firefox four times.
  test.slow();
  mkdirSync(outputDir, { recursive: true });
  const start = (prefs) => launch({ profile: outputDir, allowsPrivate: true, prefs: { ...KEEPS_DATA, ...prefs } });
  const texts = () => saved('quiet_weeder').map(({ text }) => text);

  for (const [text, prefsAfterwards] of [
    ['first', NEVER_REMEMBERS],
    ['second', { 'browser.privatebrowsing.autostart': false }],
  ]) {
    const fault = world.fail(/wiki\/edit/, '500', Infinity);
    let browser = await start(NEVER_REMEMBERS);
    const page = await signIn(await browser.newPage());
    await openPanel(page, 'quiet_weeder');
    await addNote(page, text);
    await expect.poll(() => panelText(page)).toContain('HTTP 500');
    await browser.close();
    expect(texts()).not.toContain(text);

    fault.times = 0;
    browser = await start(prefsAfterwards);
    await signIn(await browser.newPage());
    await expect.poll(texts, { timeout: 60_000 }).toContain(text);
    await browser.close();
  }
  expect(saved('quiet_weeder')).toMatchObject([{ moderator: MODERATOR }, { moderator: MODERATOR }]);
});

test('a container without Reddit’s CSRF cookie saves by cookies, and is told how to get Reddit’s own notes', async ({
  launch,
  world,
  saved,
}) => {
  world.addModNote({ subreddit: 'PracticeGarden', user: 'quiet_weeder', note: 'kept by Reddit' });
  const browser = await launch();
  const page = await signIn(await (await browser.createBrowserContext()).newPage(), 'mod_second');
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'without a token');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ moderator: 'mod_second' }]);
  await expect.poll(() => panelText(page)).toMatch(/open sh\.reddit\.com once/i);
  expect(world.requests(/shreddit\/token/)).toEqual([]);

  await page.goto('https://sh.reddit.com/');
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await expect.poll(() => panelText(page)).toContain('kept by Reddit');
});

test('the welcome follows a sign-in, the check passes, and withdrawn site access is named and marked', async ({
  launch,
}) => {
  const browser = await launch();
  const welcome = await findTab(browser, 'moz-extension:');
  const text = () => welcome.evaluate(() => document.body?.textContent);
  await expect.poll(text).toContain('Sign in to Reddit');
  const page = await signIn(await browser.newPage());
  await expect.poll(text).toContain('Open the mod queue');
  await expect.poll(() => badgeTexts(page)).toHaveLength(7);
  await welcome.bringToFront();
  await welcome.evaluate(() => location.assign('#/settings'));
  await expect.poll(text).toContain('7 notes');
  await welcome.locator('button::-p-text(Check Sidenote)').click();
  await expect.poll(text).toContain('13 passed, 1 not tried');
  await welcome.evaluate(() => browser.permissions.remove({ origins: ['https://*.reddit.com/*'] }));
  await expect.poll(text).toContain('Allow access');
  await expect.poll(() => welcome.evaluate(() => browser.action.getBadgeText({}))).toBe('!');
});
