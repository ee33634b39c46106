import { readFileSync } from 'node:fs';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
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
  await expect(page.getByRole('row', { name: /^u\/Ann/ })).toContainText('café Spam Watch');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download all refused rows').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8').split('\r\n')).toEqual([
    '\ufeff"Where","Why refused","USER","NOTE","DATE","TYPE"',
    '"Row 6","“not a name” is not a username","not a name","x","",""',
    '',
  ]);
  await button(page, 'Preview import…').click();
  await confirm(page, '1 note added');
  expect(saved('Ann')).toMatchObject([{ text: 'café', type: 'spamwatch', time: Date.UTC(2024, 1, 1, 12) / 1000 }]);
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

test('pasted rows get their columns by hand, and a dropped file too large for the page goes partly to the archive', async ({
  options,
  world,
  saved,
}) => {
  const page = await options('notes/a_1/transfer');
  await page.getByLabel('Or paste the notes here').fill('Was\tWer\n"lol" he said\tu/foo\\_bar');
  await expect(page.getByRole('alert')).toContainText('“Was”, “Wer”');
  await page.getByLabel('Column “Was”').selectOption('Note');
  await page.getByLabel('Column “Wer”').selectOption('User');
  await button(page, 'Preview import…').click();
  await confirm(page, '1 note added');
  expect(saved(undefined, 'a_1')).toMatchObject([{ user: 'foo_bar', text: '"lol" he said' }]);

  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'many.json'));
      return transfer;
    },
    pageOf(madeUpNotes(30_000)),
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page.getByRole('alert')).toContainText(/no room for all of these: the page would be 1\d\d% full/);
  await button(page, 'Preview import…').click();
  await expect(page.getByRole('dialog')).toContainText('30,000 notes added');
  const promised = Number(/about (\d+)% full/.exec(await page.getByRole('dialog').innerText())[1]);
  await confirm(page, 'in the archive');
  expect(saved(undefined, 'a_1')).toHaveLength(30_001);
  expect(Math.abs((100 * world.text('a_1').length) / 2 ** 20 - promised)).toBeLessThan(3);
});

test('a sheet kept by hand: it asks whose notes they are, continues a name, and keeps every row once', async ({
  options,
  saved,
}) => {
  const page = await options('notes/a_1/transfer');
  const rows = [
    'Username,Offender,Reason,Date Banned,Link to Post,Notes',
    'mod_one,Ann,spam,March 2024,https://redd.it/abc123,twice',
    'mod_one,,rude,,,',
    'mod_one,Bob,spam,,,',
    'mod_one,Bob,spam,,,',
    'mod_one,Bob,spam,,https://redd.it/abd123,',
  ];
  await choose(page, fileOf(Buffer.from(rows.join('\n'))));
  await expect(page.getByRole('alert')).toContainText('“Username”, “Offender”');
  await page.getByLabel('Column “Username”').selectOption('Moderator');
  await page.getByLabel('Column “Offender”').selectOption('User');
  await page.getByRole('checkbox', { name: 'A row without a name' }).check();
  await expect(page.getByRole('row', { name: /^u\/Ann spam/ })).toContainText('2024-03-01');
  await button(page, 'Preview import…').click();
  await confirm(page, '5 notes added');
  const texts = saved(undefined, 'a_1').map(({ user, text }) => `${user}: ${text}`);
  expect(texts.sort()).toEqual(['Ann: rude', 'Ann: spam – twice', 'Bob: spam', 'Bob: spam (2)', 'Bob: spam (3)']);
  await expect(page.getByRole('status').filter({ hasText: 'notes read' })).toContainText('0 new, 5 already here');
});
