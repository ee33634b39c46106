import { MODERATOR, SUBREDDIT } from '../reddit/seed.js';
import { button, expect, item, test, textsOf } from './fixtures.js';
import { job, jobDone, rows, tab } from './manager.js';

const MANAGER = `notes/${SUBREDDIT}`;

async function deleteAll(page) {
  await expect(rows(page)).toHaveCount(7);
  await page.getByLabel('Select all').check();
  await button(page, 'Delete selected').click();
  await button(page, 'Confirm').dblclick();
}

test('each waiting change has its own line, also in a tab that is opened later', async ({ options, world, saved }) => {
  const fault = world.fail(/wiki\/edit/, '500', Infinity);
  const page = await options(MANAGER);
  await deleteAll(page);
  await tab(page, 'Types');
  await page.getByLabel('Name of type 1').fill('Helper');
  await button(page, 'Save types…').click();
  await expect(page.getByRole('dialog')).toContainText('7 earlier changes');
  await button(page, 'Confirm').click();
  await expect(job(page)).toHaveText([/note types: saving/, /selection: saving, 0 of 7/]);
  await button(job(page).first(), 'Cancel').click();
  await expect(job(page)).toHaveText([/note types: cancelled. Nothing was saved/, /selection: saving/], {
    timeout: 30_000,
  });
  await page.close();

  const later = await options(MANAGER);
  await expect(job(later)).toContainText(/Delete.*and 6 more changes: saving/);
  fault.times = 0;
  await jobDone(later);
  expect(saved()).toEqual([]);
  await button(job(later), 'Undo').dblclick();
  await expect.poll(() => saved().length, { timeout: 30_000 }).toBe(7);
});

test('a change that is discarded in the settings is not called done in the manager', async ({ options, world }) => {
  const page = await options(MANAGER);
  await expect(rows(page)).toHaveCount(7);
  world.subreddit(SUBREDDIT).isWikiDisabled = true;
  await deleteAll(page);
  await expect(job(page)).toContainText('wiki is disabled');
  await page.reload();
  await expect(button(job(page), 'Try again')).toBeVisible();
  await button(await options('settings'), 'Discard').click();
  await page.bringToFront();
  await expect(job(page)).toContainText('Delete the selection: cancelled. Nothing was saved.');
});

test('a double click on Discard drops one unsent note, and Undo brings it back', async ({ options, world, saved }) => {
  world.subreddit(SUBREDDIT).isWikiDisabled = true;
  const page = await options('settings');
  await expect(page.getByText('Signed in as')).toBeVisible();
  for (const text of ['first', 'second']) {
    const note = { user: 'Ann', text, time: 1_700_000_000, moderator: MODERATOR, type: null, link: null };
    const input = { id: text, account: MODERATOR, subreddit: SUBREDDIT, changes: [{ kind: 'add', note }] };
    await page.evaluate((message) => chrome.runtime.sendMessage(message), { request: 'bulkChange', input });
  }
  const unsent = page.getByRole('region', { name: 'Unsent notes' });
  await expect(item(unsent, 'wiki is disabled')).toHaveCount(2);
  await button(item(unsent, 'first'), 'Discard').dblclick();
  await expect(unsent.getByRole('listitem')).toHaveText([/Discarded.*first/, /Retry.*second/]);
  world.subreddit(SUBREDDIT).isWikiDisabled = false;
  await button(item(unsent, 'first'), 'Undo').click();
  await expect.poll(() => textsOf(saved('Ann'))).toContain('first');
  await expect(item(unsent, 'first')).toContainText('Saved');
});
