import { REDESIGNS } from '../reddit/pages/redesigns.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, copied, expect, item, openPanel, test } from './fixtures.js';

const NOT_SAVED = 'Saving: not tried';

/** Runs the check, and gives the lines that did not pass. */
async function check(page) {
  await button(page, 'Check Sidenote').click();
  await expect(button(page, 'Copy report')).toBeVisible();
  const lines = await page.getByRole('region', { name: 'Check Sidenote' }).getByRole('listitem').allTextContents();
  expect(lines).toContainEqual(expect.stringContaining('The panel'));
  return lines.map((line) => /^.(.*?: [a-z ]+)\./.exec(line)[1]).filter((line) => !line.endsWith('passed'));
}

const restyle = (page, css) =>
  page.evaluate(async (text) => document.adoptedStyleSheets.push(await new CSSStyleSheet().replace(text)), css);

const marksOn = (page) =>
  page.evaluate(async () => {
    const [{ id }] = await chrome.tabs.query({ url: 'https://*.reddit.com/*' });
    return [await chrome.action.getBadgeText({ tabId: id }), await chrome.action.getBadgeText({})];
  });

test('the options page checks Reddit and an open tab, and its report names nobody', async ({
  page,
  options,
  chrome,
  world,
}) => {
  await chrome.context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const settings = await options('settings');
  await button(settings, 'Copy diagnostics').click();
  await expect.poll(() => copied(settings)).toMatch(/"sidenote": "\d+\.\d+/);
  expect(await check(settings)).toEqual(
    ['Saving', 'Names on the page', 'Badges', 'The panel'].map((name) => `${name}: not tried`),
  );

  world.fail(/wiki\/edit/, '413');
  await page.bringToFront();
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'a secret');
  await expect(item(page, 'Unsent')).toBeVisible();
  await page.keyboard.press('Escape');
  await settings.bringToFront();
  world.subreddit('a_1').isWikiDisabled = true;
  await button(settings, 'Count notes in r/a_1').click();
  await expect(settings.getByText('wiki is disabled')).toBeVisible();
  world.log = [];
  expect(await check(settings)).toEqual(['Saving: failed']);
  expect(world.log.length).toBeLessThanOrEqual(12);
  expect(world.requests(/^(POST|DELETE)/)).toEqual([]);

  await button(settings, 'Copy report').click();
  await expect(settings.getByText('Copied.')).toBeVisible();
  const text = await copied(settings);
  expect(JSON.parse(text)).toMatchObject({
    check: expect.arrayContaining([expect.stringMatching(/^Badges: passed/)]),
    surfacesMatched: expect.arrayContaining(['comment']),
    unsent: ['full'],
    recentErrors: expect.arrayContaining([expect.objectContaining({ kind: 'wiki-disabled' })]),
  });
  expect(text).not.toMatch(/secret|weeder|mod_demo|Garden|a_1|token-/i);

  await chrome.context.clearCookies();
  expect(await check(settings)).toContain('Signing in: failed');
});

test('the popup tells of the current tab, and leads to its notes and to what is unsent', async ({
  page,
  chrome,
  world,
}) => {
  await expect((await chrome.popupOver(page)).getByText('This tab is not on Reddit')).toBeVisible();
  world.fail(/wiki\/edit/, '413');
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'held up');
  await page.keyboard.press('Escape');
  const popup = await chrome.popupOver(page);
  await expect(popup.getByText('7 badges on this page')).toBeVisible();
  await expect(popup.getByRole('link', { name: '1 unsent note' })).toBeVisible();
  expect(await check(popup)).toEqual(['Saving: failed']);
  const [manager] = await Promise.all([
    chrome.context.waitForEvent('page'),
    popup.getByRole('link', { name: `All notes in r/${SUBREDDIT}` }).click(),
  ]);
  await expect(manager.getByText('Unrequested bot')).toBeVisible();
});

test('each line about the tab fails when Reddit’s page breaks that one thing', async ({
  page,
  chrome,
  options,
  world,
}) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  world.fail(/wiki\/edit/, '413');
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'held up');
  await expect(item(page, 'Unsent')).toBeVisible();
  async function visit({ redesign, hidden }, address = THREAD) {
    world.redesign = redesign;
    await page.goto(address);
    if (hidden) await restyle(page, `${hidden} { visibility: hidden }`);
    return chrome.popupOver(page);
  }

  let popup = await visit({ hidden: '.sidenote-badge' });
  await expect(popup.getByRole('alert')).toContainText('no badge can be seen');
  await expect(popup.getByRole('textbox', { name: 'Username' })).toBeVisible();
  await expect.poll(() => marksOn(popup)).toEqual(['1?', '1']);
  await button(await options('settings'), 'Discard').click();
  await expect.poll(() => marksOn(popup)).toEqual(['?', '']);
  expect(await check(popup)).toEqual([NOT_SAVED, 'Badges: failed']);

  popup = await visit({ hidden: '.sidenote-panel' });
  await expect(popup.getByText('7 badges')).toBeVisible();
  expect(await marksOn(popup)).toEqual(['', '']);
  expect(await check(popup)).toEqual([NOT_SAVED, 'The panel: failed']);

  const redesign = REDESIGNS['everything renamed and attributes gone'];
  popup = await visit({ redesign });
  await expect(popup.getByText('7 badges')).toBeVisible();
  expect(await check(popup)).toEqual([NOT_SAVED, 'Names on the page: failed']);

  const withoutPermalinks = (markup) => redesign(markup).replaceAll('/comments/', '/thread/');
  popup = await visit({ redesign: withoutPermalinks }, `https://www.reddit.com/r/${SUBREDDIT}/`);
  await expect(popup.getByRole('alert')).toContainText('no badge can be seen');
  expect(await check(popup)).toEqual([NOT_SAVED, 'Names on the page: failed', 'Badges: not tried']);
});

test('the check says so when Sidenote is switched off in the tab’s subreddit', async ({ page, chrome }) => {
  const settings = { disabled: [SUBREDDIT.toLowerCase()] };
  await chrome.worker.evaluate((given) => globalThis.chrome.storage.local.set({ settings: given }), settings);
  await page.goto(THREAD);
  const popup = await chrome.popupOver(page);
  await check(popup);
  await expect(item(popup, 'Names on the page')).toContainText('switched off');
});
