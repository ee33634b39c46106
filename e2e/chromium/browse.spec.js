import AxeBuilder from '@axe-core/playwright';
import { pageOf } from '../reddit/notes.js';
import { migrate } from '../reddit/nxg.js';
import { gardenNotes, SUBREDDIT } from '../reddit/seed.js';
import { addNote, button, expect, item, noteBox, test, textsOf } from './fixtures.js';
import { confirm, fromMenu, job, jobDone, rows, search, tab, undo } from './manager.js';

const MANAGER = `notes/${SUBREDDIT}`;
const byTime = (notes) => notes.toSorted((a, b) => a.time - b.time);

test('search, filters and sorting', async ({ options, world }) => {
  const noon = (day) => new Date(`${day}T12:00`) / 1000;
  world.put(
    SUBREDDIT,
    'toolbox',
    JSON.stringify({ usernoteColors: [{ key: 'k1', text: 'Flair abuser', color: 'teal' }] }),
  );
  world.put(
    SUBREDDIT,
    'usernotes',
    pageOf([
      { user: 'Zed', text: 'one ❤️ 🌱', time: noon('2020-01-01') },
      { user: 'Amy', text: 'two Q&amp;A', time: noon('2021-01-01'), type: 'k1' },
      { user: 'Max', text: 'three', time: noon('2022-01-01'), moderator: 'mod_second' },
    ]),
  );
  const page = await options(MANAGER);
  const expectUsers = (...users) => expect(rows(page)).toHaveText(users.map((user) => new RegExp(`^u/${user}`)));
  await expectUsers('Max', 'Amy', 'Zed');
  for (const [query, user] of [
    ['🌱', 'Zed'],
    ['flair ABUSER', 'Amy'],
    ['❤', 'Zed'],
    ['u/max', 'Max'],
    ['q&a', 'Amy'],
  ]) {
    await search(page, query);
    await expectUsers(user);
  }
  await search(page, 'nobody wrote this');
  await button(page, 'Clear the filters').click();
  await page.getByLabel('Sort by').selectOption('User');
  await expectUsers('Amy', 'Max', 'Zed');
  await page.getByRole('combobox', { name: 'Moderator' }).selectOption('mod_teammate');
  await expectUsers('Amy', 'Zed');
  await page.getByRole('combobox', { name: 'Type' }).selectOption('No type');
  await expectUsers('Zed');
  await page.reload();
  await expectUsers('Zed');
  await tab(page, 'Settings');
  await page.goBack();
  await expect(page.getByRole('combobox', { name: 'Type' })).toHaveValue('(none)');
  await tab(page, 'Types');
  await tab(page, 'Browse');
  await expectUsers('Zed');
  await page.getByRole('combobox', { name: 'Type' }).selectOption('Any');
  await page.getByLabel('From', { exact: true }).fill('2021-01-01');
  await page.getByLabel('To', { exact: true }).fill('2021-01-01');
  await expectUsers('Amy');
});

test('a selection across all subreddits is deleted after a preview, and comes back whole on Undo', async ({
  options,
  saved,
}) => {
  const everywhere = () => byTime([...saved(), ...saved(undefined, 'PracticeKitchen')]);
  const before = everywhere();
  const page = await options('notes/all');
  await search(page, 'seedseller');
  await expect(rows(page)).toHaveCount(4);
  await page.getByLabel('Select all').check();
  await button(page, 'Delete selected').click();
  await confirm(page, '4 notes deleted, on 1 user');
  expect(everywhere()).toEqual(before.filter(({ user }) => user !== 'SeedSeller99'));
  await undo(page);
  expect(everywhere()).toEqual(before);
});

test('add by username, edit, delete a note, archive and delete a user’s notes', async ({ options, saved }) => {
  const page = await options(MANAGER);
  await expect(rows(page)).toHaveCount(7);
  await button(page, 'Add a note').click();
  await page.getByRole('textbox', { name: 'Username' }).fill('Newcomer');
  await page.keyboard.press('Enter');
  await addNote(page, 'by name');
  await button(page, 'Done').click();
  await button(item(page, 'by name'), 'Edit').click();
  await addNote(page, 'reworded');
  await jobDone(page);
  expect(textsOf(saved('Newcomer'))).toEqual(['reworded']);
  await button(item(page, 'Unrequested bot'), 'Delete').click();
  await expect.poll(() => saved('plant-fact-bot')).toEqual([]);
  await fromMenu(item(page, 'Shop link again'), "Archive user's notes");
  await confirm(page, '3 notes moved to the archive');
  expect(saved('SeedSeller99').map((note) => note.page)).toEqual(Array(3).fill('usernotes/archive/1'));
  await fromMenu(item(page, '3 day ban'), "Delete user's notes");
  await confirm(page, '2 notes deleted');
  expect(saved('thorny_reply')).toEqual([]);
  await expect(rows(page).filter({ has: button(page, 'Edit') })).toHaveCount(5);
});

test('a bulk change that drags on shows progress, and can be cancelled', async ({ options, world, saved }) => {
  world.fail(/wiki\/edit/, '500', Infinity);
  const page = await options(MANAGER);
  await expect(rows(page)).toHaveCount(7);
  await page.getByLabel('Select all').check();
  await button(page, 'Delete selected').click();
  await button(page, 'Confirm').click();
  await expect(job(page)).toContainText('saving, 0 of 7');
  await expect(rows(page)).toHaveCount(0);
  await button(job(page), 'Cancel').click();
  await expect(job(page)).toContainText('cancelled');
  await expect(rows(page)).toHaveCount(7);
  expect(saved()).toHaveLength(7);
});

test('Undo reverses only what took effect, and a note that a teammate changed meanwhile is reported', async ({
  options,
  world,
  saved,
}) => {
  const page = await options(MANAGER);
  await fromMenu(item(page, 'Shop link again'), "Delete user's notes");
  await expect(page.getByRole('dialog')).toContainText('3 notes deleted');
  const [deleted, edited, ...rest] = saved();
  expect([deleted.user, edited.user]).toEqual(['SeedSeller99', 'SeedSeller99']);
  world.put(SUBREDDIT, 'usernotes', pageOf([{ ...edited, text: 'reworded' }, ...rest]), { author: 'mod_second' });
  const theirs = byTime(saved());
  await confirm(page, '3 notes deleted');
  await expect(job(page)).toContainText('2 notes had been changed or deleted by somebody else');
  expect(textsOf(saved('SeedSeller99'))).toEqual(['reworded']);
  await undo(page);
  expect(byTime(saved())).toEqual(theirs);
});

test('a deleted row stays in its place, so that a second press deletes no other, and Undo brings it back', async ({
  options,
  saved,
}) => {
  const before = byTime(saved());
  const page = await options(MANAGER);
  await expect(rows(page)).toHaveCount(7);
  const places = () => rows(page).evaluateAll((all) => all.map((row) => row.getBoundingClientRect().top));
  const placesBefore = await places();
  await button(rows(page).first(), 'Delete').dblclick();
  await jobDone(page);
  await button(rows(page).nth(1), 'Delete').press('Enter');
  await page.keyboard.press('Enter');
  await expect.poll(() => saved().length).toBe(5);
  await jobDone(page);
  expect(await places()).toEqual(placesBefore);

  await button(item(page, 'Shop link again'), 'Undo').dblclick();
  await button(item(page, '3 day ban'), 'Undo').click();
  await expect(button(page, 'Edit')).toHaveCount(7);
  await expect.poll(() => byTime(saved())).toEqual(before);
});

test('a teammate’s new note pushes no row away from under the pointer', async ({ options, world, saved }) => {
  const page = await options(MANAGER);
  await button(item(page, 'Shop link again'), 'Delete').hover();
  world.put(
    SUBREDDIT,
    'usernotes',
    pageOf([{ user: 'Bob', text: 'just noted', time: Math.floor(Date.now() / 1000) }, ...saved()]),
  );
  const refresh = { request: 'refresh', input: { subreddit: SUBREDDIT, when: 'everything now' } };
  await expect(async () => {
    await page.evaluate((message) => chrome.runtime.sendMessage(message), refresh);
    await expect(rows(page)).toHaveCount(8, { timeout: 3000 });
  }).toPass();
  await expect(rows(page).first()).toContainText('Shop link again');
  await search(page, 't');
  await expect(rows(page).first()).toContainText('just noted');
});

test('ticks outlast an edit, a cancelled preview and another tab; an edit goes by the team’s rules', async ({
  options,
  world,
  saved,
}) => {
  migrate(world, SUBREDDIT, gardenNotes());
  world.put(
    SUBREDDIT,
    'toolbox-nxg',
    JSON.stringify({ ver: 2, requireUsernoteType: true, usernoteRequirementOption: 'force' }),
  );
  const page = await options(MANAGER);
  for (const text of ['Unrequested bot', 'Patient with']) await item(page, text).getByRole('checkbox').check();
  await button(item(page, 'Patient with'), 'Edit').click();
  await noteBox(page).fill('Patient, reworded');
  await page.getByRole('radio', { name: 'No type' }).check();
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('this team requires a type');
  await page.getByRole('radio').nth(1).check();
  await button(page, 'Save').click();
  await jobDone(page);
  await button(page, 'Delete selected').click();
  await button(page.getByRole('dialog'), 'Cancel').click();
  await tab(page, 'Overview');
  await tab(page, 'Browse');
  await button(page, 'Delete selected').click();
  await confirm(page, /2 notes deleted.*Patient, reworded/);
  expect(saved()).toHaveLength(5);
  await expect(button(page, 'Delete selected')).toBeDisabled();
});

test('archiving spares a pinned note, and an expired one comes back only if it is pinned', async ({
  options,
  world,
  saved,
}) => {
  const live = () => textsOf(saved('SeedSeller99').filter(({ page }) => page === 'usernotes'));
  const page = await options(MANAGER);
  await fromMenu(item(page, 'one brand'), 'Pin');
  await jobDone(page);
  await fromMenu(item(page, 'Shop link again'), 'Show only this user');
  await expect(rows(page)).toHaveText([/one brand/, /Shop link again/, /Asked in modmail/]);
  await fromMenu(item(page, 'Shop link again'), "Archive user's notes");
  await confirm(page, /2 notes moved to the archive.*No user leaves Toolbox’s sight/);
  expect(live()).toEqual(['[pinned] Posts mostly about one brand']);

  const types = [{ key: 'spamwatch', text: 'Spam Watch', color: 'teal', autoArchiveDays: 30 }];
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ ver: 1, usernoteColors: types }));
  await page.reload();
  await expect(item(page, 'Shop link again')).not.toContainText('Spam Warning');
  await button(item(page, 'Asked in modmail'), 'Unarchive').click();
  await expect(page.getByRole('dialog')).toContainText(/nothing to change.*cannot stay out of the archive/);
  await page.getByLabel('Pin and unarchive').check();
  await confirm(page, '1 note moved out of the archive');
  expect(live()).toContain('[pinned] Asked in modmail to stop linking their shop');
});

for (const colorScheme of ['light', 'dark']) {
  test(`every screen passes axe, and fits a narrow window (${colorScheme})`, async ({ page, chrome }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 360, height: 700 });
    const tabs = {
      '': 'Unrequested bot',
      overview: '7 notes on',
      types: 'Add a type',
      rules: 'Require a type',
      prune: 'Types to spare',
      history: 'u/mod_teammate',
      transfer: 'Export CSV',
    };
    const screens = [
      ['settings', 'Back up everything'],
      ['new', 'Signed in as'],
      ...Object.entries(tabs).map(([name, text]) => [`${MANAGER}/${name}`, text]),
    ];
    for (const [route, text] of screens) {
      await page.goto(chrome.optionsUrl(route));
      await expect(page.getByText(text).first()).toBeVisible();
      expect((await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa']).analyze()).violations, route).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), route).toBeLessThanOrEqual(360);
    }
  });
}

test('on a phone, a finger can reach a row’s menu and its buttons', async ({ options, chrome, saved }) => {
  const page = await options(MANAGER);
  await page.setViewportSize({ width: 360, height: 640 });
  const device = await chrome.context.newCDPSession(page);
  await device.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  async function tap(target) {
    await target.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    await target.click({ trial: true });
    const { x, y, width, height } = await target.boundingBox();
    expect(Math.min(width, height)).toBeGreaterThanOrEqual(36);
    expect(x + width).toBeLessThanOrEqual(360);
    await device.send('Input.dispatchTouchEvent', {
      type: 'touchStart',
      touchPoints: [{ x: x + width / 2, y: y + height / 2 }],
    });
    await device.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }
  await tap(button(page, 'More for u/CompostSage'));
  await tap(button(page, "Delete user's notes"));
  await tap(button(page, 'Confirm'));
  await jobDone(page);
  expect(saved('CompostSage')).toEqual([]);
  await tap(button(job(page), 'Undo'));
  await expect.poll(() => saved('CompostSage')).toHaveLength(1);
});
