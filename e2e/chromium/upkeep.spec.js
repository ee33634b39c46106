import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { MANIFEST, migrate } from '../reddit/nxg.js';
import { gardenNotes, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { badges, button, expect, item, test, textsOf } from './fixtures.js';
import { confirm, tab, undo } from './manager.js';

test.describe('types', () => {
  test('add, rename, recolour, reorder, and remove with its notes reassigned', async ({
    page,
    options,
    world,
    saved,
  }) => {
    const config = () => JSON.parse(world.text(SUBREDDIT, 'toolbox'));
    world.put(SUBREDDIT, 'toolbox', '{"ver":1,"usernoteColors":"","modMacros":[{"text":"kept"}]}');
    await page.goto(THREAD);
    const manager = await options(`notes/${SUBREDDIT}/types`);
    await manager.getByLabel('Name of type 1').fill('Helper');
    await manager.getByLabel('Colour of Helper').fill('#000080');
    await expect(manager.locator('.sidenote-badge button').first()).toHaveCSS('color', 'rgb(0, 0, 128)');
    await button(manager, 'Move Helper down').click();
    await button(manager, 'Add a type').click();
    await manager.getByLabel('Name of type 8').fill('ban');
    await expect(manager.getByRole('alert')).toContainText('More than one type is named “ban”');
    await manager.getByLabel('Name of type 8').fill('New type');
    await button(manager, 'Remove Bot Ban').dblclick();
    await expect(manager.getByRole('alert')).toContainText('1 note of “Bot Ban” will show only its key');
    await tab(manager, 'Overview');
    await tab(manager, 'Types');
    await manager.getByLabel('Reassign the 1 note').selectOption('New type');
    await button(manager, 'Save types…').click();
    await confirm(manager, '1 note changed');

    const { usernoteColors, ...rest } = config();
    expect(rest).toEqual({ ver: 1, modMacros: [{ text: 'kept' }] });
    expect(usernoteColors.map(({ text }) => text)).toEqual([
      'Spam Watch',
      'Helper',
      'Spam Warning',
      'Abuse Warning',
      'Ban',
      'Permanent Ban',
      'New type',
    ]);
    expect(saved('plant-fact-bot')[0].type).toBe('newtype');
    await expect(badges(page, 'CompostSage')).toHaveCSS('color', 'rgb(0, 0, 128)');
    await undo(manager);
    expect([config().usernoteColors[0].text, saved('plant-fact-bot')[0].type]).toEqual(['Good Contributor', 'botban']);
  });

  test('an expiry says how many notes it archives before it does; rules and ban lengths are kept', async ({
    options,
    world,
    saved,
  }) => {
    migrate(
      world,
      SUBREDDIT,
      gardenNotes().map((note) => ({ ...note, type: 'ban' })),
    );
    const page = await options(`notes/${SUBREDDIT}/types`);
    await page.getByLabel('Ban length, in days, for NXG ban').fill('1000');
    await expect(page.getByRole('alert')).toContainText('up to 999');
    await page.getByLabel('Ban length, in days, for NXG ban').fill('0');
    await page.getByLabel('Ban length, in days, for NXG ban').hover();
    await page.mouse.wheel(0, -120);
    await expect(page.getByLabel('Ban length, in days, for NXG ban')).not.toBeFocused();
    await page.getByLabel('Archive after, in days, for NXG ban').fill('100');
    await page.getByLabel('On dark pages, the colour for NXG ban').fill('#ffaa00');
    await button(page, 'Save types…').click();
    await confirm(page, /permanent ban.*after 100 days.*This archives 2 notes now/);
    const types = () => JSON.parse(world.text(SUBREDDIT, MANIFEST)).types;
    const archived = () => textsOf(saved().filter((note) => note.archived));
    expect(types()).toMatchObject([{ banDuration: 0, autoArchiveDays: 100, colorDark: '#ffaa00' }]);
    expect(archived()).toEqual(['Posts mostly about one brand', 'Unrequested bot']);
    await tab(page, 'Browse');
    await expect(item(page, 'Unrequested bot')).toContainText(/Archived.*mod_demo.*just now/);
    await undo(page);
    expect([types()[0].autoArchiveDays, archived()]).toEqual([undefined, []]);

    await tab(page, 'Rules');
    await page.getByLabel('Require a type').check();
    await page.getByLabel('Trainees').fill('u/Mod_New, mod_other');
    await button(page, 'Save rules…').click();
    await confirm(page, 'A new note will need a type');
    expect(JSON.parse(world.text(SUBREDDIT, 'toolbox-nxg'))).toMatchObject({
      requireUsernoteType: true,
      trainingMods: ['mod_new', 'mod_other'],
    });
  });

  test('with the team’s settings damaged, the defaults are announced, and cannot be saved', async ({
    options,
    world,
  }) => {
    world.put(SUBREDDIT, 'toolbox', '{"ver":1,"usernoteCol');
    const page = await options(`notes/${SUBREDDIT}/types`);
    await expect(page.getByText('these are the default types')).toBeVisible();
    await expect(page.getByLabel('Name of type 1')).toBeDisabled();
    await button(page, 'Restore it from History…').click();
    await expect(page).toHaveURL(/history$/);
  });

  test('an NXG team’s go to its manifest', async ({ options, world }) => {
    migrate(world, SUBREDDIT, []);
    const before = JSON.parse(world.text(SUBREDDIT, MANIFEST));
    const page = await options(`notes/${SUBREDDIT}/types`);
    await page.getByLabel('Name of type 1').fill('Renamed');
    await button(page, 'Save types…').click();
    await confirm(page, 'Renamed');
    expect(JSON.parse(world.text(SUBREDDIT, MANIFEST))).toEqual({
      ...before,
      types: [{ ...before.types[0], text: 'Renamed' }],
    });
  });
});

test.describe('prune', () => {
  const now = Math.floor(Date.now() / 1000);
  const ACCOUNTS = {
    deleted: { state: 'deleted' },
    spared: { state: 'deleted' },
    failing: { state: 'deleted' },
    suspended: { state: 'suspended' },
    quiet: { lastActive: 1_500_000_000 },
    hidden: { lastActive: null },
    ancient: {},
    undated: {},
  };
  const timeOf = (user) => ({ ancient: 1_500_000_000, undated: 0, quiet: 0, hidden: 0 })[user] ?? now;

  test('each rule takes only its own; it archives unless told to delete, and spares bans', async ({
    options,
    world,
    saved,
  }) => {
    const users = Object.keys(ACCOUNTS).sort();
    world.users = new Map(Object.entries(ACCOUNTS));
    world.fail(/user\/failing/, '500', Infinity);
    const notes = users.map((user) => ({
      user,
      text: user,
      time: timeOf(user),
      type: user === 'spared' ? 'ban' : null,
    }));
    world.put(SUBREDDIT, 'usernotes', pageOf(notes));
    const archived = () => textsOf(saved().filter((note) => note.page !== 'usernotes'));
    const page = await options(`notes/${SUBREDDIT}/prune`);
    await expect(page.getByText('Shadow-banned accounts look deleted')).toBeVisible();
    async function preview(name) {
      const rule = page.getByRole('checkbox', { name, exact: true });
      await rule.check();
      await button(page, 'Preview…').click();
      await expect(page.getByRole('dialog')).toBeVisible();
      return () => rule.uncheck();
    }

    let untick = await preview('Deleted accounts');
    await confirm(page, /1 note moved to the archive.*1 account could not be looked up/);
    expect([archived(), textsOf(saved())]).toEqual([['deleted'], users]);
    await untick();

    await page.getByLabel('What to do').selectOption('Delete them');
    for (const name of ['Suspended accounts', 'Notes older than']) {
      untick = await preview(name);
      await confirm(page, '1 note deleted');
      await untick();
    }
    const left = users.filter((user) => !['suspended', 'ancient'].includes(user));
    await expect.poll(() => textsOf(saved())).toEqual(left);

    await preview('Accounts inactive since');
    await expect(page.getByRole('dialog')).toContainText(/nothing to change.*may still be active/);
    await page.getByLabel('Archive their 1 note anyway').check();
    await confirm(page, '1 note moved to the archive');
    await expect.poll(() => [archived(), textsOf(saved())]).toEqual([['deleted', 'quiet'], left]);
  });

  test('the preview says how old Reddit’s answers are, and can ask again', async ({ options, world }) => {
    world.users.set('thorny_reply', { state: 'suspended' });
    const page = await options(`notes/${SUBREDDIT}/prune`);
    await page.getByLabel('Suspended accounts').check();
    await button(page, 'Preview…').click();
    await expect(page.getByRole('dialog')).toContainText(/1 note moved.*oldest of its answers/);
    world.users.delete('thorny_reply');
    await button(page, 'Ask Reddit again').click();
    await expect(page.getByRole('dialog')).toContainText('nothing to change');
  });

  test('look-ups wait for the rate limit, and resume without asking again', async ({ options, world }) => {
    world.rateLimit = { requests: 40, windowMs: 6000 };
    world.put(SUBREDDIT, 'usernotes', pageOf(Array.from({ length: 60 }, (_, i) => ({ user: `user${i}`, text: 'x' }))));
    world.users.set('user59', { state: 'deleted' });
    const page = await options(`notes/${SUBREDDIT}/prune`);
    await page.getByLabel('Deleted accounts').check();
    await expect(page.getByText('This looks up 60 accounts on Reddit, which takes about a minute')).toBeVisible();
    await button(page, 'Preview…').click();
    await expect(page.getByText('Waiting for Reddit’s rate limit')).toBeVisible();
    await button(page, 'Cancel').click();
    await page.reload();
    await button(page, 'Resume').click();
    await expect(page.getByRole('dialog')).toContainText('1 note moved', { timeout: 60_000 });
    expect(
      world
        .requests(/user\/.*about/)
        .map(({ status }) => status)
        .sort(),
    ).toEqual([...Array(59).fill(200), 404]);
  });
});

test('the notice of a nearly full page previews archiving enough old notes, and no ban', async ({
  options,
  world,
  saved,
}) => {
  world.put(SUBREDDIT, 'usernotes', pageOf(madeUpNotes(25_500)));
  const page = await options(`notes/${SUBREDDIT}/make-room`);
  await confirm(page, /notes moved to the archive.*about 60% full/);
  const types = new Set(saved().flatMap((note) => (note.page === 'usernotes' ? [] : [note.type])));
  expect([...types].sort()).toEqual(['abusewarn', 'gooduser', null, 'spamwarn', 'spamwatch']);
  expect(world.text(SUBREDDIT).length / 2 ** 20).toBeCloseTo(0.6, 1);
});
