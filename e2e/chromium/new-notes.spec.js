import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { Toolbox } from '../team/toolbox.js';
import { badges, expect, item, test } from './fixtures.js';

test('the popup counts teammates’ notes, and New lists them above where I left off', async ({
  world,
  chrome,
  page,
  options,
}) => {
  const toolbox = new Toolbox(world, 'mod_second');
  toolbox.add({ user: 'CompostSage', text: 'Helped a <b>beginner</b>', type: 'gooduser' });
  await page.goto(THREAD);
  await expect(badges(page, 'CompostSage').first()).toContainText('Helped');
  const popup = await chrome.popupOver(page);
  await expect(popup.getByRole('link', { name: /^\d+ new notes? by teammates/ })).toBeVisible();
  await expect(popup.getByText(/^\d+ requests to Reddit left; they renew by \d\d:\d\d\.$/)).toBeVisible();
  await expect(popup.getByRole('link', { name: 'Recent changes' })).toBeVisible();

  const tab = await options('new');
  const fresh = tab.getByRole('list', { name: 'New', exact: true });
  const isChecked = () => expect(tab.getByRole('status').filter({ hasText: 'Asking Reddit' })).toHaveCount(0);
  await expect(item(fresh, 'Helped a <b>beginner</b>')).toContainText(`r/${SUBREDDIT}`);
  await isChecked();

  toolbox.add({ user: 'thorny_reply', text: 'At it again' }).remove({ user: 'plant-fact-bot' });
  world.subreddit('a_1').isWikiDisabled = true;
  await tab.reload();
  await expect(fresh.getByRole('listitem')).toHaveText([/u\/thorny_reply.*At it again/, /u\/plant-fact-bot.*Deleted/]);
  await expect(tab.getByText('You left off here')).toBeVisible();
  await expect(item(tab.getByRole('list', { name: 'Seen before' }), 'Helped a')).toBeVisible();
  await expect(tab.getByText(/Not up to date: r\/a_1 .*wiki is disabled/)).toBeVisible();
  await isChecked();
  await popup.reload();
  await expect(popup.getByRole('link', { name: 'New from teammates' })).toBeVisible();
});

test('opening the popup finds a subreddit that I have just joined', async ({ world, chrome, page }) => {
  await page.goto('https://www.reddit.com/r/SomebodyElses/comments/p3/title/');
  const popup = await chrome.popupOver(page);
  await expect(popup.getByText('No badges on this page')).toBeVisible();
  world.accounts.get(MODERATOR).moderates.SomebodyElses = ['all'];
  // The worker does not ask again within a second.
  await expect(async () => {
    await popup.reload();
    await expect(popup.getByRole('link', { name: 'All notes in r/SomebodyElses' })).toBeVisible({ timeout: 3000 });
  }).toPass();
});
