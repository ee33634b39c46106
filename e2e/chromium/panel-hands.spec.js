// The panel under a hurried hand: double clicks, early typing, late replies.
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, panel, test, textsOf } from './fixtures.js';
import { addNotes, days, holdBack, lines, setUpTeam, status, tick, type, visit } from './panel-parts.js';

test('a deleted row stays in place with its Undo, and typing goes on into the box', async ({ page, saved }) => {
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99').first()).toContainText('Shop link');
  await page.getByRole('link', { name: 'SeedSeller99', exact: true }).dblclick();
  const next = button(item(page, 'Asked in'), 'Delete');
  await next.hover();
  const before = await next.boundingBox();
  await button(item(page, 'Shop link'), 'Delete').dblclick();
  await expect(status(page)).toHaveText('Note deleted.');
  expect(await next.boundingBox()).toEqual(before);
  await page.keyboard.type('Not a spammer after all\n');
  await expect
    .poll(() => textsOf(saved('SeedSeller99')).map((text) => text.slice(0, 9)))
    .toEqual(['Asked in ', 'Not a spa', 'Posts mos']);
  await button(item(page, 'Shop link'), 'Undo').dblclick();
  await expect.poll(() => saved('SeedSeller99')).toHaveLength(4);
  await expect(status(page)).toHaveText('Undone.');
});

test('a deletion that cannot be sent does not say “deleted”, and Discard has an Undo', async ({ page, world }) => {
  await visit(page, 'CompostSage');
  world.subreddit(SUBREDDIT).isWikiDisabled = true;
  await button(page, 'Delete').click();
  await expect(status(page)).toHaveText(/^The deletion is not saved.*wiki is disabled/);
  await button(page, 'Undo').click();
  await expect(status(page)).toHaveText('Undone.');
  for (const text of ['one more', 'and another']) await addNote(page, text);
  await button(item(page, 'and another'), 'Discard').dblclick();
  await expect(status(page)).toHaveText('Discarded.');
  await expect(item(page, 'Unsent')).toHaveCount(1);
  await button(item(page, 'and another'), 'Undo').click();
  await expect(item(page, 'Unsent')).toHaveCount(2);
});

test('Escape cancels an edit, an unfinished one waits apart, and a saved one has an Undo', async ({ page, saved }) => {
  const before = saved('SeedSeller99');
  await visit(page, 'SeedSeller99');
  await button(item(page, 'Shop link'), 'Edit').click();
  await page.keyboard.type(' cancelled');
  await page.keyboard.press('Escape');
  await expect(noteBox(page)).toHaveValue('');
  await button(item(page, 'Asked in'), 'Edit').click();
  await noteBox(page).fill('reworded');
  await button(item(page, 'Posts mostly'), 'Edit').click();
  await visit(page, 'SeedSeller99');
  await expect(panel(page).getByText('Unfinished edit')).toHaveText([/reworded/]);
  await addNote(page, 'a new note');
  await button(page, 'Continue').click();
  await page.keyboard.press('Enter');
  await expect.poll(() => saved('SeedSeller99')[2]).toEqual({ ...before[1], text: 'reworded' });
  await button(item(page, 'reworded'), 'Undo').click();
  await expect.poll(() => saved('SeedSeller99').slice(1)).toEqual(before);
});

test('a new note waits behind an edit, and can then be saved as it is', async ({ page, saved }) => {
  await visit(page, 'CompostSage');
  await noteBox(page).fill('waiting');
  await button(page, 'Edit').click();
  await noteBox(page).fill('reworded');
  await expect(panel(page)).toContainText('Editing a note');
  await page.keyboard.press('Enter');
  await expect.poll(() => textsOf(saved('CompostSage'))).toEqual(['reworded']);
  await expect(noteBox(page)).toHaveValue('waiting');
  await expect(async () => {
    await page.keyboard.press('Enter');
    expect(textsOf(saved('CompostSage'))).toEqual(['reworded', 'waiting']);
  }).toPass();
});

test('Reddit’s record, arriving late, moves nothing under the pointer', async ({ page, world }) => {
  setUpTeam(world);
  const release = holdBack(world, /mod\/notes/);
  await visit(page, 'thorny_reply');
  await expect(tick(page, 'Remove comment')).toBeVisible();
  const controls = [button(item(page, 'Name-calling'), 'Delete'), tick(page, 'Ban'), button(page, 'Save')];
  const places = () => Promise.all(controls.map((control) => control.boundingBox()));
  await controls[0].hover();
  const before = await places();
  release();
  await expect(button(page, 'Lift mute')).toBeVisible();
  await expect(panel(page)).toContainText('banned once');
  expect(await places()).toEqual(before);
  await page.mouse.move(0, 0);
  await expect(lines(page).first()).toContainText('Muted');
});

test('Alt+N, two letters, an arrow and Enter save a usual note; Enter alone saves what was typed', async ({
  page,
  world,
  saved,
}) => {
  const note = (user, text) => ({ user, text, type: 'spamwatch', time: Math.floor(Date.now() / 1000) - 60 });
  addNotes(world, [note('ann', 'Referral link'), note('bob', 'Referral link'), note('cyd', 'Really only once')]);
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await page.getByText('Mine did the same').hover({ position: { x: 5, y: 5 } });
  await page.keyboard.press('Alt+n');
  await expect(noteBox(page)).toBeFocused();
  await page.keyboard.type('re');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText(['Spam Watch Referral link']);
  for (const key of ['ArrowDown', 'Enter', 'r', 'e', 'Alt+ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect
    .poll(() =>
      saved('quiet_weeder')
        .map(({ text, type }) => `${text}: ${type}`)
        .sort(),
    )
    .toEqual(['Referral link: spamwatch', 're: gooduser']);
});

test('no key reaches the page, an input method’s Enter saves nothing, and a drag does not close it', async ({
  page,
  chrome,
}) => {
  await visit(page, 'quiet_weeder');
  await page.evaluate(() => {
    window.heard = [];
    document.addEventListener('keydown', ({ key }) => window.heard.push(key), true);
  });
  await page.keyboard.type('half');
  const session = await chrome.context.newCDPSession(page);
  await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
  await noteBox(page).hover();
  await page.mouse.down();
  await page.mouse.move(5, 400);
  await page.mouse.up();
  await expect(noteBox(page)).toHaveValue('half');
  for (const key of ['Enter', 'Tab', 'Shift+Tab']) await page.keyboard.press(key);
  await expect(item(page, 'half')).toBeVisible();
  expect(await page.evaluate(() => window.heard)).toEqual([]);

  await button(page, 'Save').evaluate((element) => element.click());
  await expect(button(page, 'Save')).toBeFocused();
  await button(page, 'Close').evaluate((element) => element.click());
  await expect(panel(page)).toHaveCount(0);
});

test('it works inside the page’s own modal dialog, and on a right-to-left page', async ({ page, saved }) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await page.evaluate(() => {
    document.dir = 'rtl';
    const modal = document.body.appendChild(document.createElement('dialog'));
    modal.append(document.querySelector('shreddit-comment[author=quiet_weeder]'));
    modal.showModal();
  });
  await openPanel(page, 'quiet_weeder');
  await type(page, 'Spam Watch').check();
  await addNote(page, 'שלח spam שוב');
  await expect(item(page, 'spam ש').locator('bdi')).toHaveCSS('direction', 'rtl');
  await expect(panel(page)).toHaveCSS('direction', 'ltr');
  await expect.poll(() => saved('quiet_weeder')).toHaveLength(1);
  await page.keyboard.press('Escape');
  await expect(page.locator('dialog:modal')).toBeVisible();
});

test('a draft keeps its link, follows to another subreddit, and is saved once from two tabs', async ({
  page,
  chrome,
  saved,
}) => {
  await visit(page, 'quiet_weeder');
  await noteBox(page).fill('begun on a comment');
  const subreddit = page.getByRole('combobox', { name: 'Subreddit' });
  await subreddit.focus();
  for (const name of ['a_1', SUBREDDIT]) {
    await subreddit.selectOption(name);
    await expect(noteBox(page)).toHaveValue('begun on a comment');
    await expect(tick(page, 'Link to this comment')).toBeChecked();
    await expect(subreddit).toBeFocused();
  }
  const mail = await chrome.context.newPage();
  await mail.goto('https://www.reddit.com/mail/all/m2');
  await openPanel(mail, 'quiet_weeder');
  await expect(tick(mail, 'Link to the comment where you began')).toBeChecked();
  await mail.keyboard.press('Enter');
  await expect(noteBox(page)).toHaveValue('');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'begun on a comment', link: 'l,p1,c5' }]);
});

test('drafts of earlier releases open whole', async ({ page, chrome, saved }) => {
  const edit = { note: saved('SeedSeller99')[0], text: 'a, reworded', type: null };
  const draft = { version: 1, text: 'Half a thought', type: 'ban', linked: false, message: 'My own words', edit };
  await chrome.worker.evaluate((stored) => globalThis.chrome.storage.local.set(stored), {
    'draft/mod_demo/practicegarden/seedseller99': draft,
  });
  await visit(page, 'SeedSeller99');
  await expect(noteBox(page)).toHaveValue('Half a thought');
  await expect(type(page, 'Ban')).toBeChecked();
  await expect(tick(page, 'Link to this comment')).not.toBeChecked();
  await tick(page, 'Ban').check();
  await expect(page.getByRole('textbox', { name: 'Message to the user' })).toHaveValue('My own words');
  await button(page, 'Continue').click();
  await expect(noteBox(page)).toHaveValue('a, reworded');
});

test('the look-up opens where the notes are, at once, and never under another name', async ({
  page,
  world,
  options,
}) => {
  await page.goto('https://www.reddit.com/r/PracticeKitchen/');
  await expect(badges(page, 'SeedSeller99')).toHaveText(/Sells pans/);
  holdBack(world, /user\/.*about/);
  const tab = await options('look-up');
  const name = tab.getByRole('textbox', { name: 'Username' });
  await name.fill('SeedSeller99');
  await name.press('Enter');
  await expect(item(tab, 'Sells pans')).toBeVisible();
  await expect(tab.getByRole('link', { name: 'u/SeedSeller99' })).toHaveAttribute('target', '_blank');
  await name.fill('quiet_weeder');
  await expect(noteBox(tab)).toHaveCount(0);
  await name.press('Enter');
  await expect(panel(tab)).toHaveAccessibleName('Usernotes for u/quiet_weeder');
});

test('the shortcut follows the pointer once it has moved, and the wheel leaves the focus in Days', async ({ page }) => {
  await visit(page, 'CompostSage');
  await tick(page, 'Ban').check();
  await days(page).fill('7');
  await days(page).click({ position: { x: 8, y: 8 } });
  await page.mouse.wheel(0, 120);
  await page.waitForTimeout(300);
  await expect(days(page)).toHaveValue('7');
  await expect(days(page)).toBeFocused();
  await page.keyboard.press('Escape');

  await page.getByText('Mine did the same').hover({ position: { x: 5, y: 5 } });
  await page.keyboard.press('Alt+n');
  await expect(panel(page)).toHaveAccessibleName('Usernotes for u/quiet_weeder');
  await page.keyboard.press('Escape');
  await badges(page, 'CompostSage').first().focus();
  await page.keyboard.press('Alt+n');
  await expect(panel(page)).toHaveAccessibleName('Usernotes for u/CompostSage');
});

test('an edit leaves what waits behind it alone, and stays in its subreddit', async ({ page, world, saved }) => {
  const note = (user) => ({ user, text: 'Referral link', time: Math.floor(Date.now() / 1000) - 60 });
  setUpTeam(world);
  addNotes(world, [note('ann'), note('bob')]);
  world.put('a_1', 'usernotes', pageOf([{ user: 'CompostSage', text: 'Same as u/other_one' }]));
  await visit(page, 'CompostSage');
  await noteBox(page).fill('waiting');
  await button(page, 'Edit').click();
  await noteBox(page).fill('Referral');
  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowDown');
  await expect(noteBox(page)).toHaveValue('waiting');

  await noteBox(page).fill('');
  await type(page, 'Ban').check();
  await tick(page, 'Ban').check();
  await button(page, 'Edit').click();
  await noteBox(page).fill('reworded');
  await page.keyboard.press('Enter');
  await expect.poll(() => textsOf(saved('CompostSage'))).toEqual(['reworded']);
  await page.waitForTimeout(600);
  await button(page, 'Save and ban for 3 days').click();
  await expect(page.getByRole('alert')).toContainText('the note is empty');

  await button(item(page, 'reworded'), 'Edit').click();
  await noteBox(page).fill('for this team only');
  await page.getByRole('combobox', { name: 'Subreddit' }).selectOption('a_1');
  await expect(panel(page)).toContainText('Unfinished edit');
  await expect(button(page, 'Continue')).toHaveCount(0);
  await page.getByRole('link', { name: 'u/other_one' }).click();
  await expect(panel(page)).toHaveAccessibleName('Usernotes for u/other_one');
  await expect(page.getByRole('combobox', { name: 'Subreddit' })).toHaveValue('a_1');
});

test('once a draft that came along is saved, the next is kept for the subreddit that is chosen', async ({
  page,
  chrome,
}) => {
  await visit(page, 'quiet_weeder');
  await noteBox(page).fill('came along');
  await page.getByRole('combobox', { name: 'Subreddit' }).selectOption('a_1');
  await noteBox(page).press('Enter');
  await expect(noteBox(page)).toHaveValue('');
  await noteBox(page).fill('the next');
  const drafts = () => chrome.worker.evaluate(async () => Object.keys(await globalThis.chrome.storage.local.get()));
  await expect
    .poll(async () => (await drafts()).filter((key) => key.startsWith('draft/')))
    .toEqual(['draft/mod_demo/a_1/quiet_weeder']);
});
