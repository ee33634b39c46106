import { notesIn, pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, migrate } from '../reddit/nxg.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { lacksReference, reference, WHY_SKIPPED } from '../reference.js';
import { Nxg } from '../team/nxg.js';
import { Toolbox } from '../team/toolbox.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, test, textsOf } from './fixtures.js';
import { status } from './panel-parts.js';

test('NXG with its mirror on: both pages, with the manifest’s types and dark colours', async ({
  page,
  world,
  saved,
}) => {
  migrate(world, SUBREDDIT, [], { isMirrored: true });
  await page.goto(THREAD);
  await page.getByRole('link', { name: 'Theme' }).click();
  await expect(badges(page, 'thorny_reply')).toHaveCSS('color', 'rgb(0, 255, 255)');
  await openPanel(page, 'thorny_reply');
  await expect(item(page, '3 day ban')).toContainText('NXG ban');
  await addNote(page, 'mirrored');
  await expect.poll(() => saved('thorny_reply').find(({ text }) => text === 'mirrored')?.page).toBe(FIRST_SHARD);
  expect(textsOf(notesIn(world.text(SUBREDDIT)))).toContain('mirrored');
});

test('NXG with its mirror off: add, edit, archive, unarchive and delete in the shard', async ({
  page,
  world,
  saved,
}) => {
  migrate(world, SUBREDDIT, [{ user: 'thorny_reply', text: 'sharded' }]);
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99')).toHaveText('');
  await openPanel(page, 'thorny_reply');
  await addNote(page, 'added');
  await button(item(page, 'sharded'), 'Edit').click();
  await addNote(page, 'reworded');
  await button(item(page, 'reworded'), 'Archive').click();
  await expect.poll(saved).toMatchObject([
    { text: 'added', page: FIRST_SHARD },
    { text: 'reworded', archived: true },
  ]);
  await expect(badges(page, 'thorny_reply')).toHaveText('added1');
  await page.keyboard.press('Escape');
  await openPanel(page, 'thorny_reply');
  await button(page, 'Show 1 archived note').click();
  await button(item(page, 'reworded'), 'Unarchive').click();
  await button(item(page, 'added'), 'Delete').click();
  await expect.poll(() => saved().map(({ text, archived }) => [text, archived])).toEqual([['reworded', undefined]]);
  expect(world.page(SUBREDDIT).revisions).toHaveLength(1);
});

test('a wiki that Toolbox-NXG itself wrote shows the same with its mirror on and off', async ({ page, world }) => {
  test.skip(lacksReference, WHY_SKIPPED);
  world.authors = ['FooBar'];
  for (const [name, text] of Object.entries(JSON.parse(reference('usernotes/nxg-migrated-wiki.json')))) {
    world.put(SUBREDDIT, name, text);
    if (name !== 'usernotes') world.put('a_1', name, text.replace('Writes":true', 'Writes":false'));
  }
  for (const subreddit of [SUBREDDIT, 'a_1']) {
    await page.goto(THREAD.replace(SUBREDDIT, subreddit));
    await expect(badges(page, 'FooBar')).toHaveAccessibleName(/2 notes/);
  }
});

/** Opening Recent changes asks Reddit at once, where a tab would take up to a minute. */
async function lookNow(page, options) {
  const changes = await options('changes');
  await expect(button(changes, 'Put back').first()).toBeVisible();
  await changes.close();
  await page.bringToFront();
}

test('a note that Toolbox overwrote alerts on the badge, in the panel and on the toolbar', async ({
  page,
  world,
  saved,
  chrome,
  options,
}) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'mine');
  await expect(status(page)).toContainText(/is saved|Note edited/);
  await page.keyboard.press('Escape');
  const before = await badges(page, 'quiet_weeder').first().getAttribute('aria-label');
  world.put(SUBREDDIT, 'usernotes', pageOf([{ user: 'Bob', text: 'theirs' }]), {
    reason: '"create new note on user Bob" via toolbox',
  });
  await lookNow(page, options);
  await expect(badges(page, 'quiet_weeder').first()).not.toHaveAccessibleName(before);
  await expect(badges(page, 'quiet_weeder').first()).toContainText('mine');
  await openPanel(page, 'quiet_weeder');
  await expect(page.getByRole('alert')).toContainText('a later save undid it. Saved since: u/mod_teammate');
  await expect.poll(() => chrome.worker.evaluate(() => globalThis.chrome.action.getBadgeText({}))).toBe('1');
  await button(page, 'Put back').click();
  await expect.poll(() => textsOf(saved())).toEqual(['mine', 'theirs']);
});

test('beside NXG an alert is in sight though its note is archived, and shows what it would replace', async ({
  page,
  world,
  saved,
  options,
}) => {
  const nxg = new Nxg(world).migrate();
  const toolbox = new Toolbox(world).read();
  const live = () => saved('CompostSage').find(({ archived, text }) => !archived && text.includes('soil question'));
  async function reopenAfter(staleSave) {
    await expect(status(page)).toContainText(/is saved|Note edited/);
    await page.keyboard.press('Escape');
    staleSave();
    await lookNow(page, options);
    await openPanel(page, 'CompostSage');
  }
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await addNote(page, 'Answers every soil question');
  await reopenAfter(() => toolbox.add({ user: 'Bob', text: 'theirs' }));
  await button(item(page, 'soil question'), 'Put back').click();
  await expect.poll(live).toBeDefined();

  await button(item(page, 'soil question'), 'Edit').click();
  nxg.read().save();
  await page.getByRole('radio', { name: 'Good Contributor' }).check();
  await button(page, 'Save').click();
  await expect.poll(() => live()?.type).toBe('gooduser');
  await reopenAfter(() => nxg.add({ user: 'Bob', text: 'from an old copy' }));
  await expect(item(page, 'soil question')).toContainText(/Good Contributor.*The wiki now has/);
});

test('a damaged page shows its last readable revision, which can be restored after a preview', async ({
  page,
  world,
  chrome,
}) => {
  const whole = world.text(SUBREDDIT);
  world.put(SUBREDDIT, 'usernotes', whole.slice(0, -40));
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await expect(page.getByRole('alert')).toContainText('Showing the last readable revision');
  await expect(item(page, 'Patient with beginners')).toBeVisible();
  const [manager] = await Promise.all([
    chrome.context.waitForEvent('page'),
    button(page, 'Preview and restore…').click(),
  ]);
  await button(manager, 'Restore this page…').click();
  await expect(manager.getByRole('dialog')).toContainText('holds 7 notes');
  await button(manager, 'Confirm').click();
  await expect(page.getByRole('alert')).toBeHidden();
  expect(world.page(SUBREDDIT).revisions).toHaveLength(3);
});

test('a public page is locked, and the panel says so', async ({ page, world }) => {
  world.page(SUBREDDIT).permlevel = 0;
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'private');
  await expect(page.getByRole('alert')).toContainText('was public');
  expect(world.page(SUBREDDIT).permlevel).toBe(2);
  await button(page, 'Dismiss').click();
  await expect(page.getByRole('alert')).toBeHidden();
});

test.describe('Reddit’s own mod notes', () => {
  const about = { subreddit: SUBREDDIT, user: 'CompostSage' };

  test('show in the timeline from behind 120 mod actions, and can be deleted', async ({ page, world }) => {
    world.addModNote({ ...about, note: 'native words', label: 'HELPFUL_USER' }).created_at -= 60;
    for (let i = 0; i < 120; i++) world.addModNote({ ...about, type: 'REMOVAL' });
    await page.goto(THREAD);
    await openPanel(page, 'CompostSage');
    await expect(page.getByRole('listitem')).toHaveText([
      /^100 removals/,
      /Helpful User.*native words.*Reddit mod note/,
      /Patient/,
    ]);
    await button(item(page, 'native words'), 'Delete').click();
    await expect.poll(() => world.modNotes).toHaveLength(120);
    await expect(button(item(page, 'native words'), 'Undo')).toBeVisible();
  });

  test('can be saved to, alone or with the wiki, within 250 characters', async ({ page, world, saved }) => {
    await page.goto(THREAD);
    await openPanel(page, 'quiet_weeder');
    await page.getByRole('combobox', { name: 'Keep in' }).selectOption('Both');
    await noteBox(page).fill('x'.repeat(251));
    await expect(page.getByText('251/250')).toBeVisible();
    await button(page, 'Save').click();
    await expect(page.getByRole('alert')).toContainText('at most 250');
    await page.getByRole('radio', { name: 'Permanent Ban' }).check();
    await addNote(page, 'twice');
    await page.getByRole('combobox', { name: 'Keep in' }).selectOption('Reddit');
    await addNote(page, 'only there');
    await expect
      .poll(() => world.modNotes.map((note) => note.user_note_data).sort((a, b) => a.note.localeCompare(b.note)))
      .toEqual([
        { note: 'only there', label: null, reddit_id: 't1_c5' },
        { note: 'twice', label: 'PERMA_BAN', reddit_id: 't1_c5' },
      ]);
    await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['twice']);
  });

  test('reach the badges by a setting, in one request', async ({ page, world, options }) => {
    world.addModNote({ ...about, note: 'native words' });
    await page.goto(THREAD);
    await expect(badges(page, 'CompostSage')).toHaveText(/Patient/);
    await (await options('settings')).getByRole('checkbox', { name: /own mod notes/ }).click();
    await expect(badges(page, 'CompostSage')).toHaveText('native words2');
    expect(world.requests(/mod\/notes/)).toHaveLength(1);
  });

  test('can fail without harming wiki notes', async ({ page, world, saved }) => {
    world.fail(/mod\/notes/, '500', Infinity);
    await page.goto(THREAD);
    await openPanel(page, 'CompostSage');
    await addNote(page, 'as ever');
    await expect.poll(() => saved('CompostSage')).toHaveLength(2);
    await expect(page.getByText('own mod notes could not be loaded')).toBeVisible();
  });
});
