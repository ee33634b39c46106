import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, copied, expect, item, noteBox, openPanel, test, textsOf } from './fixtures.js';

const EDIT = /POST .*wiki\/edit/;

async function visit(page) {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
}

for (const fault of ['hang', 'lands, then hangs']) {
  test(`a worker killed during a write ("${fault}") finishes it once, with the tab closed`, async ({
    page,
    chrome,
    world,
    saved,
  }) => {
    const blank = await chrome.context.newPage();
    await blank.goto('https://www.reddit.com/mod/x/banned');
    world.fail(EDIT, fault);
    await visit(page);
    await addNote(page, 'survivor');
    await expect(item(page, 'survivor')).toContainText('Saving');
    await expect.poll(() => world.requests(EDIT)).toHaveLength(1);
    await page.close();
    await chrome.killWorker(blank);
    const asked = world.log.length;
    await expect.poll(() => world.log.length, { timeout: 90_000 }).toBeGreaterThan(asked);
    await visit(blank);
    await expect(item(blank, 'survivor')).not.toContainText('Saving');
    expect([textsOf(saved('quiet_weeder')), world.page(SUBREDDIT).revisions.length]).toEqual([['survivor'], 2]);
  });
}

test('notes made offline wait in sight, and go by themselves in one edit', async ({ page, world, saved }) => {
  await visit(page);
  world.isOffline = true;
  for (const text of ['one', 'two']) await addNote(page, `offline ${text}`);
  await expect(item(page, 'will retry')).toHaveCount(2);
  world.isOffline = false;
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['offline one', 'offline two']);
  await expect(page.getByRole('alert')).toBeHidden();
  expect(world.requests(EDIT)).toHaveLength(1);
});

test('an unsent note survives a browser restart', async ({ launch, world, saved }, { outputDir }) => {
  const profile = `${outputDir}/profile`;
  const first = await launch({ profile });
  await visit(first.page);
  world.isOffline = true;
  await addNote(first.page, 'before the restart');
  await first.context.close();
  expect(saved('quiet_weeder')).toEqual([]);
  world.isOffline = false;
  await launch({ profile, account: null });
  await expect.poll(() => textsOf(saved('quiet_weeder')), { timeout: 90_000 }).toEqual(['before the restart']);
});

test('two browsers saving at once keep every note, each under its author', async ({ launch, saved }) => {
  const accounts = [MODERATOR, 'mod_second'];
  const browsers = await Promise.all(accounts.map((account) => launch({ account })));
  await Promise.all(browsers.map(({ page }) => visit(page)));
  const texts = accounts.flatMap((account) => [1, 2, 3, 4].map((number) => `${account} ${number}`));
  await Promise.all(
    browsers.map(async ({ page }, i) => {
      for (const text of texts.slice(4 * i, 4 * i + 4)) await addNote(page, text);
    }),
  );
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(texts);
  for (const { text, moderator } of saved('quiet_weeder')) expect(text).toContain(moderator);
});

test('what cannot land waits under “Unsent notes”, with Retry, Copy and Discard', async ({
  page,
  chrome,
  world,
  options,
  saved,
}) => {
  const count = () => chrome.worker.evaluate(() => globalThis.chrome.action.getBadgeText({}));
  await chrome.context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await visit(page);
  world.subreddit(SUBREDDIT).isWikiDisabled = true;
  for (const text of ['keep me', 'drop me']) await addNote(page, text);
  await expect.poll(count).toBe('2');
  const settings = await options('settings');
  const unsent = settings.getByRole('region', { name: 'Unsent notes' });
  await expect(item(unsent, 'wiki is disabled')).toHaveCount(2);
  await button(item(unsent, 'drop me'), 'Copy').click();
  await expect.poll(() => copied(settings)).toBe('drop me');
  await button(item(unsent, 'drop me'), 'Discard').click();
  await expect.poll(count).toBe('1');
  world.subreddit(SUBREDDIT).isWikiDisabled = false;
  await button(item(unsent, 'keep me'), 'Retry').click();
  await expect.poll(count).toBe('');
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['keep me']);
});

test('after an account switch nothing of the old account shows, and its note waits for it', async ({
  page,
  chrome,
  world,
  options,
  saved,
}) => {
  await visit(page);
  const fault = world.fail(EDIT, '500', Infinity);
  await addNote(page, 'made as the first');
  await expect(item(page, 'will retry')).toBeVisible();
  await chrome.signIn(world.signIn('plain_reader'));
  await expect(badges(page)).toHaveCount(0);
  await expect(page.getByText('made as the first')).toBeHidden();
  await chrome.signIn(world.signIn('mod_second'));
  fault.times = 0;
  await expect(badges(page, 'quiet_weeder')).toHaveAccessibleName(/none yet/);
  const settings = await options('settings');
  await expect(settings.getByText(`1 change made as u/${MODERATOR}`)).toBeVisible();
  await expect(settings.getByText('made as the first')).toBeHidden();
  await chrome.signIn(world.signIn(MODERATOR));
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ moderator: MODERATOR }]);
  expect(new Set(world.requests(EDIT).map(({ account }) => account))).toEqual(new Set([MODERATOR]));
});

test('signing out hides the notes, says so, and keeps what was typed', async ({ page, chrome }) => {
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await noteBox(page).fill('typed so far');
  await chrome.context.clearCookies();
  await expect(page.getByRole('alert')).toContainText('signed out');
  await button(page, 'Save').click();
  await expect(noteBox(page)).toHaveValue('typed so far');
  await expect(page.getByText('Patient with')).toHaveCount(0);
});

test('signed out, unsent words can still be copied, but a teammate’s note is not shown', async ({
  page,
  chrome,
  world,
  options,
}) => {
  world.fail(EDIT, '500', Infinity);
  await page.goto(THREAD);
  await openPanel(page, 'CompostSage');
  await button(page, 'Delete').click();
  await addNote(page, 'my own words');
  await chrome.context.clearCookies();
  await expect((await options('settings')).getByRole('listitem')).toHaveText([
    /^(?!.*Patient).*Delete · u\/CompostSage/,
    /my own words.*signed out/,
  ]);
});

test('the cookie route saves when Reddit gives no token', async ({ page, world, saved }) => {
  world.isTokenRouteDown = true;
  await visit(page);
  await addNote(page, 'by modhash');
  await expect.poll(() => saved('quiet_weeder')).toHaveLength(1);
  expect(world.requests(EDIT)).toMatchObject([{ host: 'old.reddit.com' }]);
});
