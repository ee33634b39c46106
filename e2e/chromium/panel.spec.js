import AxeBuilder from '@axe-core/playwright';
import { pageOf } from '../reddit/notes.js';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, panel, test, textsOf } from './fixtures.js';

test('a plain click on a name opens its notes, newest first; other clicks open the profile', async ({
  page,
  chrome,
}) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  const name = page.getByRole('link', { name: 'SeedSeller99', exact: true });
  for (const how of [{ modifiers: ['ControlOrMeta'] }, { button: 'middle' }]) {
    const [tab] = await Promise.all([chrome.context.waitForEvent('page'), name.click(how)]);
    await expect(tab).toHaveURL(/\/user\/SeedSeller99\/$/);
    await expect(panel(page)).toBeHidden();
  }
  await name.click();
  await expect(panel(page).getByRole('listitem')).toHaveText([
    /Spam Warning.*Shop link again.*u\/mod_teammate.*3 days ago/,
    /Spam Watch.*u\/mod_second.*40 days ago/,
    /Posts mostly/,
  ]);
  await expect(item(page, 'Shop link').locator('time')).toHaveAttribute('title', /\d:\d\d:\d\d/);
  await expect(item(page, 'Shop link').getByRole('link')).toHaveAttribute(
    'href',
    'https://www.reddit.com/comments/p1/_/c2',
  );
  await expect(panel(page).getByRole('link', { name: 'u/SeedSeller99' })).toHaveAttribute('href', /user\/SeedSeller99/);
  await expect(page.getByText('You need better seeds')).toBeVisible();
  expect(page.url()).toBe(THREAD);
});

test('add, edit, delete and undo', async ({ page, saved }) => {
  const theirs = () => saved('quiet_weeder');
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await noteBox(page).fill('first <b>&</b> 🌱');
  await page.getByRole('radio', { name: 'Abuse Warning' }).check();
  await button(page, 'Save').click();
  await expect
    .poll(theirs)
    .toMatchObject([{ text: 'first <b>&</b> 🌱', type: 'abusewarn', moderator: MODERATOR, link: 'l,p1,c5' }]);
  const [first] = theirs();

  await button(item(page, 'first'), 'Edit').click();
  await page.getByRole('radio', { name: 'Ban', exact: true }).check();
  await addNote(page, 'edited');
  const edited = { ...first, text: 'edited', type: 'ban' };
  await expect.poll(theirs).toEqual([edited]);

  await button(item(page, 'edited'), 'Delete').click();
  await expect(badges(page, 'quiet_weeder')).toHaveAccessibleName(/none yet/);
  await expect.poll(theirs).toEqual([]);
  await button(page, 'Undo').click();
  await expect.poll(theirs).toEqual([edited]);

  await page.getByRole('checkbox', { name: 'Link to this comment' }).uncheck();
  await addNote(page, 'bare');
  await expect.poll(theirs).toMatchObject([{ text: 'bare', type: null, link: null }, edited]);
});

test('a note deleted at once is gone from the page and from every badge', async ({ page, saved }) => {
  await page.goto(THREAD);
  await openPanel(page, 'FirstTomato');
  await addNote(page, 'oops');
  await button(item(page, 'oops'), 'Delete').click();
  await expect(badges(page, 'FirstTomato')).toHaveText(['', '']);
  await addNote(page, 'later');
  await expect.poll(() => textsOf(saved('FirstTomato'))).toEqual(['later']);
});

test('the first note of u/toString creates the page, locked first', async ({ page, world, saved }) => {
  await page.goto('https://www.reddit.com/r/a_1/');
  await openPanel(page, 'toString');
  await addNote(page, 'hello');
  await expect.poll(() => saved('toString', 'a_1')).toMatchObject([{ text: 'hello', link: 'l,p5' }]);
  expect(world.page('a_1').revisions.map(({ wasPublic }) => wasPublic)).toEqual([true, false]);
});

test('the keyboard does it all, and Reddit’s shortcuts hear none of it', async ({ page, saved }) => {
  await page.goto(THREAD);
  await badges(page, 'quiet_weeder').press('Enter');
  await expect(noteBox(page)).toBeFocused();
  await page.keyboard.type('jk typed');
  for (const key of ['Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'jk typed', type: 'gooduser' }]);
  for (let i = 0; i < 20; i++) {
    await page.keyboard.press('Tab');
    await expect(panel(page).locator(':focus')).toHaveCount(1);
  }
  await page.keyboard.press('Escape');
  await expect(badges(page, 'quiet_weeder')).toBeFocused();
  expect(await page.evaluate(() => window.shortcutsHeard)).toEqual([]);
  await page.keyboard.press('j');
  expect(await page.evaluate(() => window.shortcutsHeard)).toEqual(['j']);
});

test('Enter pressed twice saves once, and typing straight on starts the next note', async ({ page, saved }) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await page.keyboard.type('first\n\n');
  await expect(item(page, 'first')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await page.keyboard.type('second\nthird');
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['first', 'second']);
  await expect(noteBox(page)).toHaveValue('third');
});

test('pointing at a badge asks Reddit nothing, and leaves the focus alone', async ({ page, world }) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await page.getByRole('link', { name: 'Queue' }).focus();
  await badges(page, 'CompostSage').hover();
  await expect(page.getByRole('link', { name: 'Queue' })).toBeFocused();
  await openPanel(page, 'quiet_weeder');
  await expect
    .poll(() => world.requests(/mod\/notes/))
    .toMatchObject([{ query: expect.stringContaining('quiet_weeder') }]);
});

test('a draft survives closing the panel and reloading, and belongs to its user', async ({ page }) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await noteBox(page).fill('half a thought');
  await page.keyboard.press('Escape');
  await openPanel(page, 'CompostSage');
  await expect(noteBox(page)).toHaveValue('');
  await page.reload();
  await openPanel(page, 'quiet_weeder');
  await expect(noteBox(page)).toHaveValue('half a thought');
});

test('the panel stays in view when the window shrinks, and badges fit a narrow one', async ({ page }) => {
  await page.goto(THREAD);
  await openPanel(page, 'thorny_reply');
  for (const [width, height] of [
    [600, 720],
    [420, 300],
  ]) {
    await page.setViewportSize({ width, height });
    await expect(panel(page)).toBeInViewport({ ratio: 1 });
  }
  await expect(badges(page)).toHaveCount(7);
});

test('after an update, a badge in an open tab still shows its notes', async ({ page, chrome }) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await chrome.reloadExtension();
  await openPanel(page, 'SeedSeller99');
  await expect(page.getByRole('alert')).toContainText('Sidenote was updated');
  // Long enough for every request to the worker to have failed.
  await page.waitForTimeout(1000);
  await expect(panel(page).getByRole('listitem')).toHaveCount(3);
  await expect(badges(page, 'SeedSeller99')).toHaveText(/Shop link/);
});

test('a note that is empty or too long is refused, and its text stays', async ({ page }) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  for (const [text, cause] of [
    [' ', 'empty'],
    ['x'.repeat(10_001), '10,000 characters'],
  ]) {
    await noteBox(page).fill(text);
    await button(page, 'Save').click();
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(noteBox(page)).toHaveValue(text);
  }
});

for (const theme of ['light', 'dark']) {
  test(`badges and the panel pass axe in the ${theme} theme`, async ({ page }) => {
    await page.goto(THREAD);
    if (theme === 'dark') await page.getByRole('link', { name: 'Theme' }).click();
    await openPanel(page, 'SeedSeller99');
    await expect(panel(page)).toHaveCSS('color-scheme', theme);
    const { violations, passes } = await new AxeBuilder({ page })
      .include('.sidenote-badge')
      .include('.sidenote-panel')
      .withTags(['wcag2a', 'wcag2aa'])
      .analyze();
    expect(violations).toEqual([]);
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
  });
}

for (const [problem, spoil, message] of [
  [
    'no wiki permission',
    (world) => Object.assign(world.accounts.get(MODERATOR).moderates, { [SUBREDDIT]: ['posts'] }),
    /lack the wiki permission.*Ask a senior/,
  ],
  [
    'a disabled wiki',
    (world) => Object.assign(world.subreddit(SUBREDDIT), { isWikiDisabled: true }),
    /wiki is disabled.*Turn it on/,
  ],
  ['a damaged page', (world) => world.put(SUBREDDIT, 'usernotes', '{"ver":6,'), /damaged.*not valid JSON.*Restore it/],
  ['an unknown version', (world) => world.put(SUBREDDIT, 'usernotes', '{"ver":9}'), /version 9/],
  ['a 413', (world) => world.fail(/wiki\/edit/, '413', Infinity), /page is full.*Archive old notes/],
]) {
  test(`${problem} is explained, and the note is kept`, async ({ page, world }) => {
    spoil(world);
    const before = world.text(SUBREDDIT);
    await page.goto(THREAD);
    await openPanel(page, 'quiet_weeder');
    await addNote(page, 'my words');
    await expect(item(page, 'my words')).toContainText('Unsent');
    await expect(page.getByRole('alert')).toContainText(message);
    expect(world.text(SUBREDDIT)).toBe(before);
  });
}

test('hostile notes, names, types and links stay text', async ({ page, world, options }) => {
  const markup = '<img src=x class=hostile>';
  const usernoteColors = [{ key: markup, text: markup, color: 'red;position:fixed;background:url(/hostile)' }];
  const note = {
    user: 'quiet_weeder',
    text: `${markup}&lt;img class=hostile&gt;`,
    moderator: markup,
    type: markup,
    link: 'javascript:alert(1)',
  };
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ usernoteColors }));
  world.put(SUBREDDIT, 'usernotes', pageOf([note, { ...note, user: markup }]));
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  for (const tab of [page, await options(`notes/${SUBREDDIT}`)]) {
    await expect(item(tab, 'javascript:alert(1)').first()).toContainText(
      `${markup}${markup}<img class=hostile>u/${markup}`,
    );
    await expect(tab.locator('.hostile, [href^=javascript], [style*=hostile], [style*="position"]')).toHaveCount(0);
  }
});

test('a page’s script cannot save or delete', async ({ page, saved }) => {
  const before = saved('CompostSage');
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await noteBox(page).fill('forged');
  await noteBox(page).dispatchEvent('keydown', { key: 'Enter' });
  await page.getByRole('radio').first().dispatchEvent('keydown', { key: 'Enter' });
  for (const name of ['Save', 'Archive', 'Delete']) await button(page, name).evaluate((element) => element.click());
  await addNote(page, 'real');
  await expect.poll(() => saved('CompostSage')).toMatchObject([{ text: 'real' }, ...before]);
});
