import { readdirSync, readFileSync, statSync } from 'node:fs';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, test } from './fixtures.js';
import { days, tick, visit } from './panel-parts.js';

/** Returns a function that evaluates code as Sidenote's content script. */
async function contentScriptOf({ context, page }) {
  const devtools = await context.newCDPSession(page);
  const found = new Promise((resume) => {
    devtools.on(
      'Runtime.executionContextCreated',
      ({ context: { origin, id } }) => origin.startsWith('chrome-extension') && resume(id),
    );
  });
  await devtools.send('Runtime.enable');
  const contextId = await found;
  return async (expression) =>
    (await devtools.send('Runtime.evaluate', { expression, contextId, awaitPromise: true, returnByValue: true })).result
      .value;
}

test('the worker refuses a tab’s malformed requests, and those meant for our own pages', async ({ page, chrome }) => {
  await page.goto(THREAD);
  const inTab = await contentScriptOf(chrome);
  const ask = (request, input) => inTab(`chrome.runtime.sendMessage(${JSON.stringify({ request, input })})`);
  const note = { user: 'a', text: 'b', time: 1, moderator: MODERATOR, type: null, link: null };
  const change = { id: 'x', account: MODERATOR, subreddit: SUBREDDIT, user: 'a', change: { kind: 'add', note } };
  for (const [request, input, kind] of [
    ['fetch', { path: '/api/v1/me' }, 'invalid'],
    ['constructor', {}, 'invalid'],
    ['notes', { subreddit: '../api', users: [] }, 'invalid'],
    ['notesOnPage', { subreddit: SUBREDDIT, page: 'usernotes' }, 'invalid'],
    ['change', { ...change, change: { kind: 'add', note: { ...note, text: 5 } } }, 'invalid'],
    ['change', { ...change, change: { kind: 'types', before: [], after: [] } }, 'invalid'],
    [
      'change',
      { ...change, account: 'mod_second', change: { kind: 'add', note: { ...note, moderator: 'mod_second' } } },
      'other-account',
    ],
    ['change', { ...change, subreddit: 'SomebodyElses' }, 'not-moderator'],
  ]) {
    expect(await ask(request, input), request).toMatchObject({ problem: { kind } });
  }
  expect(await ask('change', change)).toMatchObject({ value: { notes: [[note]] } });
  expect(await inTab('chrome.storage.session.get(null).catch(() => "closed")')).toBe('closed');
});

test('no token reaches the disk', async ({ launch, world }, { outputDir }) => {
  const profile = `${outputDir}/profile`;
  const { page, context } = await launch({ profile });
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  world.fail(/wiki\/edit/, '500', Infinity);
  await addNote(page, 'stored-on-disk');
  await expect(item(page, 'will retry')).toBeVisible();
  await context.close();
  const files = readdirSync(profile, { recursive: true })
    .map((name) => `${profile}/${name}`)
    .filter((path) => statSync(path).isFile());
  const holding = (text) => files.filter((path) => readFileSync(path).includes(text));
  expect(holding('stored-on-disk')).not.toEqual([]);
  expect([...world.tokens.keys()].map(holding)).toEqual([[]]);
});

test('the toolbar counts a failed ban, but not a note that waits its turn, which goes with no tab open', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  const toolbar = () => chrome.worker.evaluate(() => globalThis.chrome.action.getTitle({}));
  world.fail(/api\/friend/, () => Response.json({ json: { errors: [['NOT_ALLOWED', 'no', null]] } }));
  await visit(page, 'quiet_weeder');
  await noteBox(page).fill('with a ban');
  await tick(page, 'Ban').check();
  await days(page).fill('3');
  await button(page, 'Save and ban for 3 days').click();
  await expect.poll(() => saved('quiet_weeder')).toHaveLength(1);
  await expect.poll(toolbar).toBe('Sidenote: 1 failed ban or removal');

  const limit = world.fail(/wiki\/edit/, '429', Infinity);
  await addNote(page, 'in its turn');
  await expect.poll(() => world.log.filter(({ status }) => status === 429).length).toBeGreaterThan(1);
  expect(await toolbar()).toBe('Sidenote: 1 failed ban or removal');
  await page.goto('about:blank');
  await chrome.killWorker(page);
  limit.times = 0;
  await expect.poll(() => saved('quiet_weeder'), { timeout: 120_000 }).toHaveLength(2);
});

test('after a reload of the extension a tab asks for a refresh, and keeps its draft', async ({
  page,
  chrome,
  saved,
}) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await noteBox(page).fill('still here');
  await chrome.reloadExtension();
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('Refresh this page');
  await expect(noteBox(page)).toHaveValue('still here');
  await expect(badges(page)).toHaveCount(7);
  await page.reload();
  await openPanel(page, 'quiet_weeder');
  await expect(badges(page)).toHaveCount(7);
  await expect(noteBox(page)).toHaveValue('still here');
  await button(page, 'Save').click();
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'still here' }]);
});

test('an incognito window reads and writes as its own account', async ({ page, chrome, world, saved }) => {
  const worker = await chrome.reloadExtension({ incognitoAccess: true });
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  const [incognito] = await Promise.all([
    chrome.context.waitForEvent('page'),
    worker.evaluate((url) => globalThis.chrome.windows.create({ incognito: true, url }), THREAD),
  ]);
  await expect(incognito.getByText('Signed out')).toBeVisible();
  await expect(incognito.locator('.sidenote-badge')).toHaveCount(0);
  await incognito.goto(`https://www.reddit.com/switch?account=mod_second&to=${new URL(THREAD).pathname}`);
  await openPanel(incognito, 'quiet_weeder');
  await addNote(incognito, 'in private');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ moderator: 'mod_second' }]);
  expect(world.page(SUBREDDIT).revisions.at(-1).author).toBe('mod_second');
});
