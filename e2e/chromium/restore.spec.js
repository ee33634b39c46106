import { readFileSync } from 'node:fs';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { badges, button, expect, item, openPanel, panel, test, textsOf } from './fixtures.js';
import { confirm } from './manager.js';

const SAGE = { user: 'CompostSage', text: 'Patient with beginners', type: 'gooduser' };
const NOTES = [SAGE, ...madeUpNotes(59)];
const BOTS = { user: 'Bot_Target', text: 'by the bot' };
const byBot = (world, text) => world.put(SUBREDDIT, 'usernotes', text, { author: 'notes_bot' });

const WAYS_BACK = [
  ['History', (world) => byBot(world, pageOf([BOTS])), /lost 60 notes in a save by u\/notes_bot/, [BOTS]],
  ['This browser’s copy', (world) => world.removePage(SUBREDDIT, 'usernotes'), /was removed, and lost 60 notes/, []],
  ['A backup', (world) => byBot(world, 'see the new wiki'), /lost 60 notes in a save by u\/notes_bot/, []],
];

for (const [source, happen, notice, since] of WAYS_BACK) {
  test(`${source} leads from the notice to the restored badge`, async ({ page, chrome, options, world, saved }) => {
    world.put(SUBREDDIT, 'usernotes', pageOf(NOTES));
    await page.goto(THREAD);
    await expect(badges(page, 'CompostSage').first()).toContainText('Patient');
    let backup;
    if (source === 'A backup') {
      const settings = await options('settings');
      const download = settings.waitForEvent('download');
      await button(settings, 'Back up everything').click();
      backup = readFileSync(await (await download).path());
      await settings.close();
    }

    happen(world);
    await (await options(`notes/${SUBREDDIT}`)).getByRole('alert').getByText(notice).waitFor();
    await page.bringToFront();
    await openPanel(page, 'CompostSage');
    await expect(panel(page).getByRole('alert')).toContainText(notice);
    const opened = chrome.context.waitForEvent('page');
    await button(panel(page), 'Preview and restore…').click();
    const manager = await opened;
    await manager.getByRole('radio', { name: source }).check();
    if (backup)
      await manager
        .getByLabel('Choose a backup')
        .setInputFiles({ name: 'b.json', mimeType: 'text/json', buffer: backup });
    await expect(manager.getByRole('definition')).toContainText([
      `${since.length} note`,
      '60 notes',
      `${since.length} note`,
    ]);
    await button(manager, 'Restore this page…').dblclick();
    await confirm(manager, '60 notes added');
    expect(textsOf(saved())).toEqual(textsOf([...NOTES, ...since]));
    await expect(manager.getByRole('heading', { name: 'Restore what was lost' })).toBeHidden();

    await page.bringToFront();
    await expect(panel(page).getByRole('alert')).toBeHidden();
    await expect(badges(page, 'CompostSage').first()).toContainText('Patient');
  });
}

test('history tells who did what, on request, and restores without dropping newer notes', async ({
  options,
  world,
  saved,
}) => {
  // Not on the hour, which would pass for an imported note's time.
  const original = ['first', 'second', 'third', 'fourth'].map((text, i) => ({
    user: 'Ann',
    text,
    time: 1_700_000_001 + i,
  }));
  const later = [{ ...original[2], text: 'reworded' }, original[3]];
  const since = { user: 'Bob', text: 'added since' };
  world.subreddit(SUBREDDIT).pages.clear();
  const earlier = [
    world.put(SUBREDDIT, 'usernotes', pageOf(original)),
    world.put(SUBREDDIT, 'usernotes', pageOf(later), { author: 'mod_careless' }),
  ];
  world.put(SUBREDDIT, 'usernotes', pageOf([...later, since]), { author: 'mod_later' });
  const page = await options(`notes/${SUBREDDIT}/history`);
  await expect(page.getByRole('listitem')).toHaveText([/mod_later/, /mod_careless/, /mod_teammate/]);
  expect(earlier.map(({ id }) => world.log.some(({ query }) => query.includes(id)))).toEqual([false, false]);

  await page.getByText('u/mod_careless').click();
  await expect(item(page, 'mod_careless')).toContainText('2 notes deleted, 1 note changed');
  await page.getByRole('checkbox', { name: 'first' }).check();
  await button(page, 'Restore chosen notes…').click();
  await confirm(page, '1 note added');
  expect(textsOf(saved())).toEqual(['added since', 'first', 'fourth', 'reworded']);
  await expect(page.getByRole('list', { name: 'Revisions' }).getByRole('listitem')).toHaveCount(4);

  await page.getByText('u/mod_teammate').click();
  await button(item(page, 'u/mod_teammate'), 'Restore this revision…').click();
  await expect(page.getByRole('dialog')).toContainText('1 note added, 1 note changed');
  await button(page, 'Cancel').click();

  world.isOffline = true;
  await button(item(page, 'u/mod_teammate'), 'Restore this revision…').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Reddit could not be reached');
  await expect(button(page, 'Confirm')).toBeDisabled();
  world.isOffline = false;
  await button(page.getByRole('dialog'), 'Try again').click();
  await confirm(page, '1 note added, 1 note changed');
  await expect.poll(() => textsOf(saved())).toEqual(textsOf([...original, since]));
});
