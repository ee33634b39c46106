import { editorAddress } from '../../src/problems.ts';
import { SUBREDDIT } from '../reddit/seed.js';
import { addNote, expect, openPanel, panelText, signIn, test } from './fixtures.js';

test('with the API closed, a note reaches the wiki through the editor', async ({ launch, world, saved }) => {
  const page = await signIn(await (await launch()).newPage());
  const pageText = () => page.evaluate(() => document.body.textContent).catch(() => '');
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'first');
  await expect.poll(() => saved('quiet_weeder')).toHaveLength(1);
  world.isApiClosed = true;
  await addNote(page, 'waiting');
  await expect.poll(() => panelText(page)).toContain('closed its API');

  await page.goto(editorAddress(SUBREDDIT));
  await expect.poll(pageText).toContain('can be filled in');
  await page.click('button::-p-text(Fill in my changes)');
  await expect.poll(pageText).toContain('Filled in 1 change');
  await page.click('#wiki_save_button');
  await expect.poll(pageText).toContain('Open the editor once more');
  await page.goto(editorAddress(SUBREDDIT));
  await expect.poll(pageText).toContain('1 change of yours is on the wiki now');
  expect(
    saved('quiet_weeder')
      .map(({ text }) => text)
      .sort(),
  ).toEqual(['first', 'waiting']);
});
