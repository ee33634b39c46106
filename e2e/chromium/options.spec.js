import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { badges, button, expect, item, noteBox, panel, test } from './fixtures.js';

test('with 40 subreddits, the welcome and the settings cost a few requests, and counts come on request', async ({
  launch,
  world,
}) => {
  const { moderates } = world.accounts.get(MODERATOR);
  for (let i = 4; i <= 40; i++) moderates[`sub${i}`] = i < 40 ? ['all'] : ['posts'];
  world.subreddit('a_1').isWikiDisabled = true;
  const { page, optionsUrl, context } = await launch();
  const row = (name) => item(page, `r/${name}`);
  const countButtons = page.getByRole('button', { name: /^Count notes/ });
  await page.goto(optionsUrl('welcome'));
  await expect(page.getByText('You are ready in 38 subreddits')).toBeVisible();
  await page.getByRole('link', { name: 'Settings' }).click();
  await expect(page.getByText(`Signed in as u/${MODERATOR}`)).toBeVisible();
  await expect(countButtons).toHaveCount(39);
  await expect(row('sub40')).toContainText('Manage Wiki Pages');
  // The welcome tries the first 3 wikis.
  expect(world.log.length).toBeLessThanOrEqual(3 + 3);

  for (const name of [SUBREDDIT, 'a_1']) await button(page, `Count notes in r/${name}`).click();
  await expect(row(SUBREDDIT)).toContainText('7 notes');
  await expect(row('a_1')).toContainText('wiki is disabled');
  world.log = [];
  await page.reload();
  await expect(row(SUBREDDIT)).toContainText('7 notes');
  await expect(countButtons).toHaveCount(38);
  expect(world.log.length).toBeLessThanOrEqual(3);

  await context.clearCookies();
  await expect(page.getByRole('alert')).toContainText('signed out');
  await expect(page.getByRole('listitem')).toHaveCount(0);
});

test('every setting applies to an open tab', async ({ page, options, saved }) => {
  await page.goto(THREAD);
  const settings = await options('settings');
  const toggle = (name) => settings.getByLabel(name).click();

  await settings.getByLabel('Characters in the badge').fill('4');
  await expect(badges(page, 'SeedSeller99')).toHaveText(/^Spam WarningShop…3/);
  await toggle('Show the date');
  await expect(badges(page, 'SeedSeller99')).toHaveText(/^Spam WarningShop… ?· \d{4}-\d\d-\d\d3/);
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

test('notes that another tool overwrote are put back or discarded one by one', async ({ options, world, saved }) => {
  const stale = world.text(SUBREDDIT);
  const settings = await options('settings');
  const changes = ['Ann', 'Bob', 'Cat'].map((user) => ({
    kind: 'add',
    note: { user, text: `on ${user}`, time: 1_700_000_000, moderator: MODERATOR, type: null, link: null },
  }));
  const input = { id: 'three', account: MODERATOR, subreddit: SUBREDDIT, changes };
  await settings.evaluate((message) => chrome.runtime.sendMessage(message), { request: 'bulkChange', input });
  await expect.poll(() => saved('Cat')).toHaveLength(1);
  const unsent = settings.getByRole('region', { name: 'Unsent notes' });
  await expect(unsent).toBeEmpty();
  world.put(SUBREDDIT, 'usernotes', stale);
  await expect((await options('changes')).getByText('No longer holds')).toBeVisible();
  await settings.bringToFront();

  const offer = (user) => unsent.getByRole('group', { name: `u/${user}` });
  await expect(unsent.getByRole('group')).toHaveCount(3);
  await button(offer('Ann'), 'Discard').click();
  await button(offer('Cat'), 'Put back').click();
  await expect.poll(() => saved('Cat')).toHaveLength(1);
  await expect(unsent.getByRole('group')).toHaveText([/on Bob/]);
  expect([...saved('Ann'), ...saved('Bob')]).toEqual([]);
  await button(offer('Bob'), 'Discard').dblclick();
  await button(unsent, 'Undo').click();
  await expect(unsent.getByRole('group')).toHaveText([/on Bob.*Put back/]);
});
