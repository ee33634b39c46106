// What the panel shows of a user, and how much room that gets.
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, copied, expect, item, noteBox, panel, test } from './fixtures.js';
import { addNotes, lines, message, save, setUpTeam, status, tick, visit } from './panel-parts.js';

const daysAgo = (days) => Math.floor(Date.now() / 1000) - days * 86_400 - 60;

test('at 1366 by 680, with 15 types and Ban ticked, four notes stay in view', async ({ page, world }) => {
  setUpTeam(world, ({ usernoteColors }) => {
    const labels = [
      'Ban Evasion',
      'Self Promotion',
      'Low Effort',
      'Misinformation',
      'Off Topic',
      'Verified',
      'Brigading',
    ];
    usernoteColors.push(...labels.map((text) => ({ key: text, text, color: 'blue' })));
  });
  const ages = [31, 35, 58, 70, 80, 90];
  const note = (age) => ({
    user: 'quiet_weeder',
    text: 'Told about rule 2',
    type: 'spamwarn',
    link: 'l,p1',
    time: daysAgo(age),
  });
  addNotes(world, ages.map(note));
  await page.setViewportSize({ width: 1366, height: 680 });
  await visit(page, 'quiet_weeder');
  await expect(page.getByRole('radio')).toHaveCount(16);
  await expect(lines(page).locator('time')).toHaveText([
    '31 days ago',
    '35 days ago',
    '58 days ago',
    /^\d{4}-/,
    /-/,
    /-/,
  ]);
  await tick(page, 'Ban').check();
  for (const part of [lines(page).first(), lines(page).nth(3), message(page), save(page)])
    await expect(part).toBeInViewport({ ratio: 0.99 });
});

test('the panel leaves the comment readable where there is room', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 680 });
  await visit(page, 'SeedSeller99');
  const words = await page.getByText('You need better seeds').evaluate((paragraph) => {
    const range = new Range();
    range.selectNodeContents(paragraph);
    return range.getBoundingClientRect().right;
  });
  expect((await panel(page).boundingBox()).x).toBeGreaterThan(words);
});

test('pins lead, names and addresses are links, and the history is copied as Markdown', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  await chrome.context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const text = 'Alt of u/quiet_weeder, see https://example.com/a_b. [x](y) *loud*';
  addNotes(world, [{ user: 'SeedSeller99', text, time: daysAgo(300), moderator: 'mod_second', link: 'l,p1' }]);
  await visit(page, 'SeedSeller99');
  await button(item(page, 'Alt of'), 'Pin').click();
  await expect(lines(page).first()).toContainText(/^Alt of.*Pinned/);
  await expect.poll(() => saved('SeedSeller99').at(-1).text).toBe(`[pinned] ${text}`);
  await expect(page.getByRole('link', { name: 'example.com' })).toHaveAttribute('href', 'https://example.com/a_b');

  await button(page, 'Copy history').click();
  await expect(status(page)).toContainText('private');
  const markdown = await copied(page);
  expect(markdown).toContain('Private: for moderators only');
  expect(markdown).toMatch(/\n\* \d{4}-\d\d-\d\d · \*\*Spam Warning\*\* · Shop link again/);
  expect(markdown).toContain(
    String.raw`\[x\](y) \*loud\* · by mod\_second · [link](https://www.reddit.com/comments/p1)`,
  );

  await panel(page).getByRole('link', { name: 'u/quiet_weeder' }).click();
  await expect(panel(page)).toHaveAccessibleName('Usernotes for u/quiet_weeder');
  await expect(panel(page)).toContainText(/No notes yet.*On another account: u\/SeedSeller99.*Alt of/);
  await expect(page.getByRole('checkbox', { name: /Remove|Link/ })).toHaveCount(0);
});

test('a note in both places is one, and its copy follows an edit and a deletion', async ({ page, world }) => {
  const onReddit = () => world.modNotes.map(({ user_note_data: { note } }) => note);
  await visit(page, 'CompostSage');
  await button(page, 'Copy to Reddit').click();
  await expect(lines(page)).toHaveText([/Patient with beginners.*In both/]);
  expect(onReddit()).toEqual([expect.stringMatching(/^Patient with beginners \(by mod_teammate on /)]);
  await button(page, 'Edit').click();
  await addNote(page, 'Very patient');
  await expect.poll(onReddit).toEqual([expect.stringMatching(/^Very patient/)]);
  await expect(lines(page)).toHaveText([/Very patient.*In both/]);
  await button(page, 'Delete').click();
  await expect.poll(onReddit).toEqual([]);
});

test('Undo says beforehand that a teammate’s note on Reddit comes back as mine', async ({ page, world }) => {
  world.addModNote({ subreddit: SUBREDDIT, user: 'quiet_weeder', note: 'Seen on a phone' });
  await visit(page, 'quiet_weeder');
  await button(page, 'Delete').click();
  await expect(status(page)).toContainText('Note deleted. Undo brings it back as yours');
  await button(page, 'Undo').click();
  await expect(lines(page)).toHaveText([/Seen on a phone \(by mod_teammate on .*u\/mod_demo/]);
});

test('a record that was left out is said, and one click fetches it', async ({ page, world }) => {
  setUpTeam(world);
  world.spend(MODERATOR, 75);
  await visit(page, 'SeedSeller99');
  await expect(panel(page)).toContainText('left out, to save requests');
  await expect(page.locator('.summary')).toContainText('record');
  await button(page, 'Load Reddit’s record').click();
  await expect(panel(page)).toContainText('banned once');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('with the API closed, one notice leads to the wiki editor', async ({ page, world }) => {
  await visit(page, 'CompostSage');
  await expect(tick(page, 'Remove comment')).toBeVisible();
  world.isApiClosed = true;
  await addNote(page, 'for the editor');
  await expect(page.getByRole('link', { name: 'Open the wiki editor' })).toHaveAttribute(
    'href',
    `https://old.reddit.com/r/${SUBREDDIT}/wiki/edit/usernotes`,
  );
  await expect(panel(page).getByText('has closed its API')).toHaveCount(1);
});

test('at 360 px, a note and a ban go by touch alone', async ({ page, chrome, world }) => {
  setUpTeam(world);
  await page.setViewportSize({ width: 360, height: 640 });
  const session = await chrome.context.newCDPSession(page);
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  async function tap(target) {
    await target.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await target.boundingBox();
    const touchPoints = [{ x: x + width / 2, y: y + height / 2 }];
    await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99')).toHaveText(/Shop link/);
  await tap(badges(page, 'SeedSeller99'));
  await expect(panel(page)).toContainText('banned once');
  await noteBox(page).fill('From a phone');
  await tap(tick(page, 'Ban'));
  await expect(save(page)).toHaveText('Save and ban for 3 days');
  expect((await button(page, 'Close').boundingBox()).height).toBeGreaterThanOrEqual(32);
  expect(await panel(page).evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(0);
  await tap(save(page));
  await expect.poll(() => world.messages).toMatchObject([{ user: 'SeedSeller99', days: 3 }]);
});
