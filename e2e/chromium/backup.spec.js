import { readFileSync } from 'node:fs';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { leaks, MANIFEST, migrate } from '../reddit/nxg.js';
import { MODERATOR, SUBREDDIT } from '../reddit/seed.js';
import { button, expect, test } from './fixtures.js';
import { confirm, rows, search, tab, undo } from './manager.js';

const [CLASSIC, MIRRORED, SHARDED] = [SUBREDDIT, 'PracticeKitchen', 'a_1'];
const card = (page) => page.locator('.card').filter({ has: page.getByRole('heading', { name: 'Backups' }) });

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await download.path());
}

test('a backup of all three layouts restores into an empty Reddit, and a second time adds nothing', async ({
  launch,
  world,
  saved,
}) => {
  // Two backups, a restore and its undo take several windows' requests.
  world.rateLimit = { requests: 100, windowMs: 10_000 };
  const names = [CLASSIC, MIRRORED, SHARDED];
  const [live, old, ...inShards] = [1, 2, 3, 4].map((seed) => madeUpNotes(40, seed));
  const [mirrored, sharded] = inShards.map((notes) => notes.map((note, i) => ({ ...note, archived: i % 4 === 0 })));
  const usernoteColors = [
    { key: 'ban', text: 'Shown the door', color: 'teal' },
    { key: 'unused', text: 'Q&A 🌱', color: '#123456' },
  ];
  const banMacros = { banMessage: 'Goodbye, {author}', banNote: '' };
  world.put(CLASSIC, 'toolbox', JSON.stringify({ ver: 1, usernoteColors, banMacros }));
  world.put(CLASSIC, 'usernotes', pageOf(live));
  world.put(CLASSIC, 'usernotes/archive/1', pageOf(old));
  migrate(world, MIRRORED, mirrored, { isMirrored: true });
  world.put(MIRRORED, 'usernotes', pageOf(mirrored.filter(({ archived }) => !archived)));
  migrate(world, SHARDED, sharded);
  const everything = () =>
    names.map((name) =>
      saved(undefined, name)
        .map(({ user, text, time, moderator, type, link, archived = false }) =>
          JSON.stringify([user.toLowerCase(), text, time, moderator, type, link, archived]),
        )
        .sort(),
    );
  const before = everything();
  const nxgTypes = JSON.parse(world.text(SHARDED, MANIFEST)).types;
  expect(before.map(({ length }) => length)).toEqual([80, 40, 40]);

  async function backUp({ page, optionsUrl }) {
    await page.goto(optionsUrl('settings'));
    const file = await downloaded(page, 'Back up everything');
    await expect(card(page)).toContainText('Saved 160 notes of 3 subreddits');
    return file;
  }
  const first = await launch();
  const buffer = await backUp(first);
  await first.page.reload();
  await expect(card(first.page).getByRole('cell')).toHaveText(Array(3).fill(/just now|1 minute ago/));
  await first.context.close();

  for (const name of names) world.subreddit(name).pages.clear();
  const second = await launch();
  const { page } = second;
  await page.goto(second.optionsUrl('settings'));
  await page
    .getByLabel('Restore a backup')
    .setInputFiles({ name: 'backup.json', mimeType: 'application/json', buffer });
  await button(page, 'Preview restore…').click();
  await confirm(page, '160 notes added');
  expect(everything()).toEqual(before);
  expect(names.flatMap((name) => leaks(world, name))).toEqual([]);

  await button(page, 'Preview restore…').click();
  await expect(page.getByRole('dialog')).toContainText(/nothing to change.*On the wiki now80 notes/);
  await button(page, 'Cancel').click();
  const setups = (file) => JSON.parse(file).subreddits.map(({ types, rules }) => ({ types, rules }));
  expect(setups(buffer)).toMatchObject([
    { types: usernoteColors, rules: banMacros },
    { types: nxgTypes },
    { types: nxgTypes },
  ]);
  expect(setups(await backUp(second))).toEqual(setups(buffer));
  expect(JSON.parse(world.text(CLASSIC, 'toolbox')).usernoteColors).toEqual(usernoteColors);

  await page.reload();
  await undo(page);
  expect(everything()).toEqual([[], [], []]);
});

test('with the API closed, after a restart, search, export and backup work from kept copies and say how old', async ({
  launch,
  world,
}, { outputDir }) => {
  const profile = `${outputDir}/profile`;
  const first = await launch({ profile });
  await first.page.goto(first.optionsUrl(`notes/${SUBREDDIT}/transfer`));
  await expect(first.page.getByText('7 notes, archived ones included')).toBeVisible();
  const { notes } = JSON.parse(await downloaded(first.page, 'Export JSON'));
  await first.context.close();

  world.isApiClosed = true;
  const { page, optionsUrl } = await launch({ profile, account: null });
  await page.goto(optionsUrl('notes/all'));
  await search(page, 'seedseller');
  await expect(rows(page)).toHaveCount(3);
  await page.getByRole('combobox', { name: 'Subreddit' }).selectOption(SUBREDDIT);
  await tab(page, 'Import and export');
  await expect(
    page.getByText(/These come from the copy kept in this browser, last checked .* \(20\d\d-/),
  ).toBeVisible();
  expect(JSON.parse(await downloaded(page, 'Export JSON'))).toMatchObject({ notes, keptAt: expect.any(Number) });

  await tab(page, 'Settings');
  const backup = JSON.parse(await downloaded(page, 'Back up everything'));
  expect(backup.subreddits).toMatchObject([{ subreddit: SUBREDDIT, notes, keptAt: expect.any(Number) }]);
  expect(backup.unread.map(({ subreddit }) => subreddit).sort()).toEqual([MIRRORED, SHARDED]);
  await expect(card(page)).toContainText(`r/${SUBREDDIT} came from the copy kept in this browser, last checked`);
  await expect(card(page).getByRole('alert')).toContainText(/r\/a_1.*Not in the backup/);
});

test('a backup leaves room to save, and can be finished without what it could not read', async ({ options, world }) => {
  const names = Array.from({ length: 40 }, (_, i) => `sub${i}`);
  world.addAccount(MODERATOR, { closed: ['posts'], ...Object.fromEntries(names.map((name) => [name, ['all']])) });
  for (const name of names) world.put(name, 'usernotes', pageOf([{ user: 'Ann', text: name }]));
  const page = await options('settings');
  await expect(card(page)).toContainText('takes up to 30 minutes');
  await button(page, 'Back up everything').click();
  await expect(card(page)).toContainText(/Read \d+ of 41 subreddits.*Waiting for Reddit’s rate limit/, {
    timeout: 60_000,
  });
  const { subreddits, unread } = JSON.parse(await downloaded(page, 'Finish now, from kept copies'));
  expect(world.spend(MODERATOR, 0).remaining).toBeGreaterThanOrEqual(30);
  expect(subreddits.length, 'four requests each').toBeGreaterThanOrEqual(16);
  expect([...subreddits, ...unread].map(({ subreddit }) => subreddit).sort()).toEqual(['closed', ...names].sort());
  await expect(card(page).getByRole('alert')).toContainText(
    /r\/closed: Not in the backup. You lack the wiki permission/,
  );
  await expect(card(page)).toContainText(
    `${unread.length + subreddits.filter(({ incomplete }) => incomplete).length} subreddits never backed up`,
  );
});

test('a backup goes on in another section, and through a renewed cookie', async ({ chrome, options, world }) => {
  let release;
  const isReleased = new Promise((resolve) => {
    release = resolve;
  });
  const held = world.fail(new RegExp(`GET /r/${SHARDED}/wiki/usernotes/archive`), (perform) =>
    isReleased.then(perform),
  );
  const page = await options('settings');
  await button(page, 'Back up everything').click();
  await expect.poll(() => held.times).toBe(0);
  await tab(page, 'Look up');
  await chrome.signIn(world.signIn(MODERATOR));
  const download = page.waitForEvent('download');
  release();
  const { subreddits, unread } = JSON.parse(readFileSync(await (await download).path()));
  expect([subreddits.length, unread]).toEqual([3, []]);
  await tab(page, 'Settings');
  await expect(card(page)).toContainText('of 3 subreddits');
});
