// A busy queue in a real browser, under Reddit's real limit and at a real pace.
import { notesIn } from '../reddit/notes.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, expect, noteBox, openPanel, panel, test } from './fixtures.js';
import { days, tick } from './panel-parts.js';

const PACE_MS = 3000;
const users = Array.from({ length: 43 }, (_, i) => `queue_user_${i}`);

test('40 users noted 3 seconds apart, then 3 bans: each ban goes at once, and each note within 90 seconds', async ({
  world,
  chrome,
  page,
  saved,
}) => {
  test.setTimeout(360_000);
  world.authors = users;
  await page.goto(THREAD);
  const typedAt = new Map();
  for (const user of users.slice(0, 40)) {
    const pace = new Promise((resume) => setTimeout(resume, PACE_MS));
    await openPanel(page, user);
    await addNote(panel(page), `about ${user}.`);
    typedAt.set(user, Date.now());
    await page.keyboard.press('Escape');
    await expect(badges(page, user)).toContainText('about');
    await pace;
  }
  expect(await chrome.worker.evaluate(() => globalThis.chrome.action.getBadgeText({}))).toBe('');

  for (const user of users.slice(40)) {
    await openPanel(page, user);
    await noteBox(panel(page)).fill(`about ${user}.`);
    await tick(page, 'Ban').check();
    await days(page).fill('3');
    await panel(page).getByRole('button', { name: 'Save and ban for 3 days' }).click();
    typedAt.set(user, Date.now());
    await expect.poll(() => world.subreddit(SUBREDDIT).banned.has(user)).toBe(true);
    await page.keyboard.press('Escape');
  }

  const queueNotes = () => saved().filter(({ text }) => text.startsWith('about '));
  await expect.poll(() => queueNotes().length, { timeout: 100_000 }).toBe(43);
  const { revisions } = world.page(SUBREDDIT);
  const landedAt = (user) => revisions.find(({ text }) => notesIn(text).some((note) => note.user === user)).time;
  const longest = Math.max(...users.map((user) => landedAt(user) - typedAt.get(user)));
  expect(longest).toBeLessThanOrEqual(90_000);
  expect(world.requests(/GET \/api\/mod\/notes$/).length).toBeGreaterThanOrEqual(20);
  expect(world.log.filter(({ status }) => status === 429)).toEqual([]);
});
