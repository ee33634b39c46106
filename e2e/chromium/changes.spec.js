import AxeBuilder from '@axe-core/playwright';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { Toolbox } from '../team/toolbox.js';
import { addNote, badges, button, expect, item, openPanel, test, textsOf } from './fixtures.js';
import { jobDone } from './manager.js';

const changes = (page) => page.getByRole('list', { name: 'Recent changes' }).getByRole('listitem');

test('a note that a stale Toolbox save removed is listed with the facts, and one click brings it back', async ({
  page,
  options,
  world,
  saved,
}) => {
  const toolbox = new Toolbox(world).read();
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'worth keeping');
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['worth keeping']);
  await expect(item(page, 'Saving')).toBeHidden();
  toolbox.add({ user: 'Bob', text: 'from a stale copy' });
  expect(saved('quiet_weeder')).toEqual([]);

  const list = await options('changes');
  await list.setViewportSize({ width: 360, height: 700 });
  await expect(changes(list)).toHaveText([
    /No longer holds.*worth keeping.*u\/mod_toolbox.*create new note on new user Bob/,
  ]);
  await expect(list.getByText('Unsent')).toBeHidden();
  expect((await new AxeBuilder({ page: list }).withTags(['wcag2a', 'wcag2aa']).analyze()).violations).toEqual([]);
  expect(await list.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await button(list, 'Put back').dblclick();
  await jobDone(list);
  expect(textsOf([...saved('quiet_weeder'), ...saved('Bob')])).toEqual(['from a stale copy', 'worth keeping']);
  await expect(changes(list)).toHaveCount(1);
  await expect(badges(page, 'quiet_weeder')).toContainText('worth keeping');

  await list.reload();
  await expect(changes(list)).toHaveText([/Holds.*worth keeping/]);
  await button(list, 'Undo').click();
  await jobDone(list);
  expect(saved('quiet_weeder')).toEqual([]);
});

test('an alert’s button says what it does, and a dismissed alert’s change stays listed', async ({
  chrome,
  options,
  world,
  saved,
}) => {
  const count = () => chrome.worker.evaluate(() => globalThis.chrome.action.getBadgeText({}));
  const toolbox = new Toolbox(world).read();
  const page = await options(`notes/${SUBREDDIT}`);
  await button(item(page, 'Unrequested bot'), 'Delete').click();
  await jobDone(page);
  toolbox.add({ user: 'Bob', text: 'from a stale copy' });
  await page.reload();
  await expect(button(page, 'Delete again')).toBeVisible();
  await expect(page.getByText('Unsent')).toBeHidden();
  await expect.poll(count).toBe('1');

  await page.getByRole('link', { name: 'See your recent changes' }).click();
  await button(page, 'Dismiss the alert').click();
  await expect.poll(count).toBe('');
  await expect(changes(page)).toHaveText([/No longer holds.*Delete ·.*The wiki now has: Bot Ban Unrequested bot/]);
  expect(saved('plant-fact-bot')).toHaveLength(1);
  await button(page, 'Delete again').click();
  await jobDone(page);
  expect(saved('plant-fact-bot')).toEqual([]);
});
