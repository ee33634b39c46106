import { editorAddress } from '../../src/problems.ts';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, openPanel, panel, test, textsOf } from './fixtures.js';
import { addNotes } from './panel-parts.js';

const EDITOR = editorAddress(SUBREDDIT);
const content = (page) => page.locator('textarea[name=content]');
const toolbarText = ({ worker }) => worker.evaluate(() => chrome.action.getBadgeText({}));

async function leaveNoteWaiting(chrome, world, saved) {
  const { page } = chrome;
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'first');
  await expect.poll(() => saved('quiet_weeder')).toHaveLength(1);
  await expect.poll(() => chrome.worker.evaluate(() => globalThis.chrome.alarms.getAll())).toEqual([]);
  world.isApiClosed = true;
  await addNote(page, 'waiting');
  await expect.poll(() => toolbarText(chrome)).toBe('1');
}

async function fillAndSave(editor) {
  await button(editor, 'Fill in my changes').dblclick();
  await expect(editor.getByRole('status')).toContainText('Filled in 1 change');
  await button(editor, 'save page').click();
}

test('with the API closed, a note reaches the wiki through the editor, past a conflict, once', async ({
  chrome,
  page,
  world,
  saved,
}, info) => {
  await leaveNoteWaiting(chrome, world, saved);
  addNotes(world, [{ user: 'FirstTomato', text: 'a newer note' }]);
  await expect(panel(page)).toContainText('closed its API');
  await page.screenshot({ path: info.outputPath('panel.png') });
  const [editor] = await Promise.all([
    chrome.context.waitForEvent('page'),
    panel(page).getByRole('link', { name: 'Open the wiki editor' }).first().click(),
  ]);
  await expect(editor.getByRole('status')).toContainText('1 change can be filled in');
  await content(editor).fill('typed by mistake');

  addNotes(world, [{ user: 'quiet_weeder', text: 'while the editor was open' }]);
  await fillAndSave(editor);
  await expect(editor.getByText('There was a conflict')).toBeVisible();
  await expect(editor.getByRole('status')).toContainText('1 change can be filled in');
  await editor.screenshot({ path: info.outputPath('editor.png') });
  await fillAndSave(editor);
  const back = editor.getByRole('link', { name: 'Open the editor once more' });
  await expect(back).toBeVisible();
  expect(await toolbarText(chrome)).toBe('1');
  await back.click();
  await expect(editor.getByRole('status')).toContainText('1 change of yours is on the wiki now');
  await expect(button(editor, 'Fill in my changes')).toHaveCount(0);
  await expect.poll(() => toolbarText(chrome)).toBe('');

  expect(textsOf(saved('quiet_weeder'))).toEqual(['first', 'waiting', 'while the editor was open']);
  expect(textsOf(saved('FirstTomato'))).toContain('a newer note');
  await page.bringToFront();
  await page.reload();
  await expect(badges(page, 'FirstTomato').first()).toContainText('a newer note');
});

test('after a new sign-in the editor tells whose changes may go in', async ({ chrome, page, world, saved }) => {
  await leaveNoteWaiting(chrome, world, saved);
  await chrome.signIn(world.signIn('mod_second'));
  await page.goto(EDITOR);
  await button(page, 'Fill in my changes').click();
  await expect(page.getByRole('alert')).toContainText(`not signed in here (u/${MODERATOR})`);
  await expect(content(page)).toHaveValue(world.text(SUBREDDIT));

  await chrome.signIn(world.signIn(MODERATOR));
  await page.goto(`${EDITOR}?content=planted`);
  await expect(page.getByRole('alert')).toContainText('Open the editor afresh');
  await page.goto(EDITOR);
  await fillAndSave(page);
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['first', 'waiting']);
});
