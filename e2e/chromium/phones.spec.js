import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, openPanel, panel, test } from './fixtures.js';
import { addNotes, lines, visit } from './panel-parts.js';

const onReddit = (world) => world.modNotes.map(({ user_note_data }) => user_note_data.note);

test('under the team’s rule a note goes to both places, and is one note to a teammate', async ({
  page,
  launch,
  world,
}) => {
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ sidenote: { version: 1, moderatorsOnPhones: true } }));
  await visit(page, 'CompostSage');
  await expect(page.getByLabel('Keep in')).toHaveValue('both');
  await addNote(page, 'Wrote the compost guide');
  await expect.poll(() => onReddit(world), { timeout: 60_000 }).toEqual(['Wrote the compost guide']);

  // Reddit's notes have been counted by the time that this one shows.
  world.addModNote({ subreddit: SUBREDDIT, user: 'thorny_reply', note: 'From a phone' });
  const { page: theirs } = await launch({ account: 'mod_second' });
  await theirs.goto(THREAD);
  await expect(badges(theirs, 'thorny_reply').first()).toHaveAccessibleName(/3 notes/);
  await expect(badges(theirs, 'CompostSage').first()).toHaveAccessibleName(/2 notes/);
  await openPanel(theirs, 'CompostSage');
  await expect(item(panel(theirs), 'Wrote the compost guide')).toContainText('In both');
  await expect(lines(theirs)).toHaveCount(2);

  await button(item(panel(theirs), 'Wrote the compost guide'), 'Delete').click();
  await expect.poll(() => onReddit(world), { timeout: 60_000 }).toEqual(['From a phone']);
});

test('"Copy to Reddit" names what is too long, and copies a selection once', async ({ options, world }) => {
  addNotes(world, [{ user: 'Wordy', text: 'A long story. '.repeat(20), time: 1_700_000_000 }]);
  const page = await options(`notes/${SUBREDDIT}`);
  const dialog = page.getByRole('dialog', { name: 'Copy to Reddit' });
  for (const text of ['A long story', 'Unrequested bot', 'Patient with'])
    await item(page, text).getByRole('checkbox').check();
  for (let round = 0; round < 2; round++) {
    await button(page, 'Copy to Reddit…').click();
    await expect(dialog).toContainText(/2 notes copied.*takes less than a minute.*Too long.*u\/Wordy/);
    await button(dialog, 'Confirm').dblclick();
    await expect(dialog).toContainText('Finished: 2 notes');
    await button(dialog, 'Close').click();
  }
  expect(onReddit(world)).toEqual([
    expect.stringMatching(/^Patient with beginners \(by \w+ on [\d-]{10} via Sidenote\)$/),
    expect.stringMatching(/^Unrequested bot \(by/),
  ]);
});
