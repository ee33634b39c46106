import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { leaks } from '../reddit/nxg.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, openPanel, test } from './fixtures.js';
import { confirm, job, rows, search, tab } from './manager.js';

test('a single note is archived from the panel, still counts, and can be moved back', async ({ page, saved }) => {
  const pages = () => saved('CompostSage').map((note) => note.page);
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await button(page, 'Archive').click();
  await expect(page.getByText('Toolbox users will not see it')).toBeVisible();
  await expect.poll(pages).toEqual(['usernotes/archive/1']);
  await expect(item(page, 'Saving')).toBeHidden();
  await expect(badges(page, 'CompostSage')).toHaveText(/Patient.*1$/);
  await button(page, 'Unarchive').click();
  await expect.poll(pages).toEqual(['usernotes']);
});

test('from 90% full it offers to archive, and the overview says when the page will fill', async ({
  page,
  options,
  world,
}) => {
  world.put(SUBREDDIT, 'usernotes', pageOf(madeUpNotes(25_500, 1, Math.floor(Date.now() / 1000))));
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await expect(button(page, 'Archive old notes…')).toBeVisible();
  const manager = await options(`notes/${SUBREDDIT}/overview`);
  const forecast = await manager.getByText(/is 9\d% full\. At the pace/).innerText();
  // About 9 notes come a day, and there is room for about 2,300.
  const daysLeft = (new Date(/\d{4}-\d\d-\d\d/.exec(forecast)[0]) - Date.now()) / 86_400_000;
  expect(daysLeft).toBeGreaterThan(200);
  expect(daysLeft).toBeLessThan(320);
  await expect(manager.getByRole('img', { name: /Notes per month/ })).toBeVisible();
});

test('a full page takes its new note after archiving, and every old note is still found', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  const old = madeUpNotes(27_900);
  world.put(SUBREDDIT, 'usernotes', pageOf(old));
  world.authors = [old[0].user, 'Newcomer'];
  await page.goto(THREAD);
  const label = await badges(page, old[0].user).getAttribute('aria-label');
  await openPanel(page, 'Newcomer');
  await addNote(page, 'one too many');
  await expect(page.getByRole('alert')).toContainText('The page is full');

  const [manager] = await Promise.all([
    chrome.context.waitForEvent('page'),
    button(page, 'Archive old notes…').click(),
  ]);
  await confirm(manager, /1\d,\d{3} notes moved.*Toolbox users will not see them/);
  await expect(job(manager).last()).toContainText('one too many: done.');
  await expect(item(page, 'one too many')).not.toContainText(/Saving|Unsent/);

  const found = saved();
  const lines = (notes) => notes.map(({ page, archived, archivedBy, ...note }) => JSON.stringify(note)).sort();
  expect(lines(found.filter(({ user }) => user !== 'Newcomer')).join('\n') === lines(old).join('\n')).toBe(true);
  expect(saved('Newcomer')).toMatchObject([{ page: 'usernotes' }]);
  expect(world.text(SUBREDDIT).length).toBeLessThan(700_000);
  expect(leaks(world, SUBREDDIT)).toEqual([]);
  await expect(badges(page, old[0].user)).toHaveAccessibleName(label.replace('notes. ', 'notes. Archived: '));
  await tab(manager, 'Browse');
  await expect(manager.getByText('27,901 notes')).toBeVisible();
  await search(manager, old[0].user);
  await expect(rows(manager).last()).toContainText(new RegExp(`${old[0].text}.*Archived`));
});
