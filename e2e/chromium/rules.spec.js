import { MODERATOR, SUBREDDIT } from '../reddit/seed.js';
import { button, expect, test } from './fixtures.js';
import { confirm, tab, undo } from './manager.js';

const stored = (world) => JSON.parse(world.text(SUBREDDIT, 'toolbox'));
const putRules = (world, ours) =>
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ sidenote: { version: 1, ...ours } }));

test('the Rules tab warns of slips, keeps unsaved edits, saves them, and follows an Undo', async ({
  options,
  world,
}) => {
  const page = await options(`notes/${SUBREDDIT}/rules`);
  const alert = page.getByRole('alert');
  await page.getByLabel('We have moderators on phones').check();
  await page.getByLabel('Message to a banned user').fill('Hello {username}');
  await expect(alert).toContainText('does not know {username}');
  await page.getByLabel('Message to a banned user').fill('Hello {author}');
  await page.getByLabel('Trainees').fill('mod_misspelt');
  await expect(alert).toContainText('u/mod_misspelt is not a moderator');
  await page.getByLabel('Preset lengths').fill('14, 2, 1000');
  await expect(alert).toContainText('1000');
  await expect(button(page, 'Save rules…')).toBeDisabled();
  await page.getByLabel('Preset lengths').fill('14, 2');
  await button(page, 'Add a macro').dblclick();
  await page.getByLabel('Name of macro').fill('Spam');
  await page.getByRole('group', { name: 'Macro 1' }).getByLabel('Permanent').check();

  await tab(page, 'Types');
  await tab(page, 'Rules');
  await button(page, 'Save rules…').click();
  await confirm(page, /not a moderator.*2, 14 days.*Spam/);
  expect(stored(world)).toMatchObject({
    banMacros: { banMessage: 'Hello {author}' },
    sidenote: {
      moderatorsOnPhones: true,
      banLengths: { banDurationPresets: [2, 14] },
      savedBanMacros: [{ title: 'Spam', permanent: true }],
    },
  });
  await undo(page);
  await expect(page.getByLabel('We have moderators on phones')).not.toBeChecked();
  await expect(page.getByLabel('Trainees')).toHaveValue('');
});

test('a trainee cannot edit the list of trainees, and their save keeps a teammate’s change to it', async ({
  options,
  world,
}) => {
  putRules(world, { trainingMods: [MODERATOR] });
  const page = await options(`notes/${SUBREDDIT}/rules`);
  await expect(page.getByLabel('Trainees')).toHaveValue(MODERATOR);
  await expect(page.getByLabel('Trainees')).not.toBeEditable();
  await page.getByLabel('Require a type').check();
  putRules(world, { trainingMods: [MODERATOR, 'bob'] });
  await button(page, 'Save rules…').click();
  await confirm(page, 'will need a type');
  expect(stored(world).sidenote).toMatchObject({ requireUsernoteType: true, trainingMods: [MODERATOR, 'bob'] });
  await expect(page.getByLabel('Trainees')).toHaveValue(`${MODERATOR}, bob`);
});
