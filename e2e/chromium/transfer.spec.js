import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { button, expect, test } from './fixtures.js';
import { confirm, undo } from './manager.js';

const byTime = (notes) => notes.toSorted((a, b) => a.time - b.time);
const choose = (page, file) => page.getByLabel('File to import').setInputFiles(file);
const fileOf = (buffer) => ({ name: 'notes.csv', mimeType: 'text/csv', buffer });

for (const format of ['JSON', 'CSV']) {
  test(`${format}: export, then import into an empty subreddit, gives the same notes`, async ({
    options,
    world,
    saved,
  }) => {
    world.put(SUBREDDIT, 'usernotes/archive/1', pageOf([{ user: '-dash', text: '=1+1; "é"\n🌱', link: 'm,abc' }]));
    const source = await options(`notes/${SUBREDDIT}/transfer`);
    const [download] = await Promise.all([source.waitForEvent('download'), button(source, `Export ${format}`).click()]);
    const page = await options('notes/a_1/transfer');
    await choose(page, await download.path());
    await button(page, 'Preview import…').click();
    await confirm(page, '8 notes added');
    expect(byTime(saved(undefined, 'a_1'))).toEqual(byTime(saved()));

    await button(page, 'Preview import…').click();
    await expect(page.getByRole('dialog')).toContainText(/nothing to change.*8 duplicates skipped/);
    await button(page, 'Cancel').click();
    await undo(page);
    expect(saved(undefined, 'a_1')).toEqual([]);
  });
}

test('a spreadsheet’s file: it asks about dates, lists the row it cannot read, and merges the rest', async ({
  options,
  saved,
}) => {
  const page = await options(`notes/${SUBREDDIT}/transfer`);
  const text =
    '\ufeffOur list\r\n\r\nUSER;NOTE;DATE;TYPE\r\nu/Ann;café;01/02/2024;Spam Watch\r\n;;;\r\nnot a name;x;;\r\n';
  await choose(page, fileOf(Buffer.from(text, 'utf16le')));
  await expect(page.getByRole('alert')).toContainText('01/02/2024');
  await button(page, 'Day first').click();
  await expect(page.getByRole('listitem')).toHaveText([/Row 6: “not a name” is not a username/]);
  await button(page, 'Preview import…').click();
  await confirm(page, '1 note added');
  expect(saved('Ann')).toMatchObject([{ text: 'café', type: 'spamwatch', time: Date.UTC(2024, 1, 1) / 1000 }]);
  expect(saved()).toHaveLength(8);
});

test('a raw page merges, and a damaged one is refused with its cause', async ({ options, world, saved }) => {
  const page = await options(`notes/${SUBREDDIT}/transfer`);
  await choose(page, fileOf(Buffer.from('{"ver":6,"blob":"eJyrVkpP"}')));
  await expect(page.getByRole('alert')).toContainText('cut short');
  await choose(page, fileOf(Buffer.from(world.text('PracticeKitchen'))));
  await button(page, 'Preview import…').click();
  await confirm(page, '1 note added');
  expect(saved('SeedSeller99')).toHaveLength(4);
});
