import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, copied, expect, item, noteBox, openPanel, panel, test } from './fixtures.js';

test('it shows the account, and each subreddit’s count or problem', async ({ options, world, chrome }) => {
  world.subreddit('a_1').isWikiDisabled = true;
  const page = await options('settings');
  await expect(page.getByText(`Signed in as u/${MODERATOR}`)).toBeVisible();
  await expect(page.getByRole('listitem')).toHaveText([/Garden7 notes/, /Kitchen1 note/, /a_1.*wiki is disabled/]);
  await chrome.context.clearCookies();
  await expect(page.getByRole('alert')).toContainText('signed out');
  await expect(page.getByRole('listitem')).toHaveCount(0);
});

test('every setting applies to an open tab', async ({ page, options, saved }) => {
  await page.goto(THREAD);
  const settings = await options('settings');
  const toggle = (name) => settings.getByLabel(name).click();

  await settings.getByLabel('Characters in the badge').fill('4');
  await expect(badges(page, 'SeedSeller99')).toHaveText('Shop…3');
  await toggle('Show the date');
  await expect(badges(page, 'SeedSeller99')).toHaveText(/^Shop… · \d{4}-\d\d-\d\d3$/);
  await toggle(`Sidenote in r/${SUBREDDIT}`);
  await expect(badges(page)).toHaveCount(0);
  await toggle(`Sidenote in r/${SUBREDDIT}`);
  await expect(badges(page)).toHaveCount(7);

  await settings.getByLabel('Default type').selectOption('Spam Watch');
  for (const name of ['Link to the post', 'Close the panel', 'without notes']) await toggle(name);
  await expect(badges(page)).toHaveCount(4);
  await page.getByRole('link', { name: 'quiet_weeder' }).click();
  await noteBox(page).fill('by default');
  await page.keyboard.press('Enter');
  await expect(panel(page)).toBeHidden();
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ type: 'spamwatch', link: null }]);

  for (const name of ['click on a username', 'without notes']) await toggle(name);
  await expect(badges(page)).toHaveCount(7);
  await page.getByRole('link', { name: 'quiet_weeder' }).click();
  await expect(page).toHaveURL(/user\/quiet_weeder/);
});

test('settings and drafts stored in format version 1 open', async ({ page, chrome }) => {
  await chrome.worker.evaluate(() =>
    globalThis.chrome.storage.local.set({
      settings: { version: 1, badgeLength: 4, disabled: [] },
      'draft/mod_demo/practicegarden/seedseller99': { version: 1, text: 'stored', type: 'ban' },
    }),
  );
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99')).toHaveText('Shop…3');
  await openPanel(page, 'SeedSeller99');
  await expect(noteBox(page)).toHaveValue('stored');
  await expect(page.getByRole('radio', { name: 'Ban', exact: true })).toBeChecked();
});

test('diagnostics hold versions, surfaces and errors, and no note, name or token', async ({
  page,
  options,
  chrome,
  world,
}) => {
  await chrome.context.grantPermissions(['clipboard-read', 'clipboard-write']);
  world.fail(/wiki\/edit/, '413');
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'a secret');
  await expect(item(page, 'Unsent')).toBeVisible();
  world.subreddit('a_1').isWikiDisabled = true;
  const settings = await options('settings');
  await expect(settings.getByText('wiki is disabled')).toBeVisible();
  await button(settings, 'Copy diagnostics').click();
  await expect(settings.getByText('Copied.')).toBeVisible();
  const text = await copied(settings);
  expect(JSON.parse(text)).toMatchObject({
    sidenote: expect.stringMatching(/^\d+\.\d+/),
    surfacesMatched: { 'surface/comment': expect.any(String) },
    unsent: ['full'],
    recentErrors: expect.arrayContaining([expect.objectContaining({ kind: 'wiki-disabled' })]),
  });
  expect(text).not.toMatch(/secret|weeder|mod_demo|Garden|a_1|token-/i);
});
