import { launchChromium } from '../browsers/chromium.js';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, openPanel, test } from './fixtures.js';

const toolbarText = ({ worker }) => worker.evaluate(() => chrome.action.getBadgeText({}));

test('an install opens a welcome, which always shows the one next step', async ({ reddit, world }) => {
  const browser = await launchChromium(reddit);
  try {
    const page = await browser.welcome();
    const step = page.getByRole('status');
    await expect(page).toHaveURL(/#\/welcome$/);
    await expect(page.getByRole('main')).toContainText(/Toolbox notes are already there.*Nothing is written/);
    await expect(page.getByRole('figure').getByText('Warned about links')).toBeVisible();
    await expect(step.getByRole('link', { name: 'Sign in' })).toHaveAttribute('href', /reddit\.com\/login/);
    await expect(page.getByRole('alert')).toHaveCount(0);
    expect(world.log).toEqual([]);

    world.isOffline = true;
    await browser.signIn(world.signIn('plain_reader'));
    await expect(step).toContainText(/could not be reached.*Try again later/);
    world.isOffline = false;
    await button(step, 'Look again').click();
    await expect(step).toContainText(/moderates no subreddit.*moderator invitation/);
    await browser.signIn(world.signIn('mod_no_wiki'));
    await expect(step).toContainText(new RegExp(`Ask for the wiki permission.*r/${SUBREDDIT}.*Manage Wiki Pages`));
    world.accounts.get('mod_no_wiki').moderates[SUBREDDIT] = ['wiki'];
    // The worker does not ask again within a second.
    await page.waitForTimeout(1100);
    await button(step, 'Look again').click();
    await expect(step).toContainText('You are ready in 1 subreddit');

    world.subreddit(SUBREDDIT).isWikiDisabled = true;
    await page.reload();
    await expect(step).toContainText(/cannot reach your notes.*wiki is disabled/);
    world.subreddit(SUBREDDIT).isWikiDisabled = false;

    await browser.setSiteAccess('ON_CLICK');
    await expect(button(step, 'Allow access')).toBeVisible();
    await browser.setSiteAccess('ON_ALL_SITES');
    await browser.signIn(world.signIn(MODERATOR));
    await expect(step).toContainText('You are ready in 3 subreddits');
    const [queue] = await Promise.all([
      browser.context.waitForEvent('page'),
      step.getByRole('link', { name: 'Open the mod queue' }).click(),
    ]);
    await expect(badges(queue, 'SeedSeller99').first()).toBeVisible();
    expect(world.requests(/^POST \/r\//)).toEqual([]);
  } finally {
    await browser.context.close();
  }
});

test('withdrawn site access is named and marked, and a note waits for its return', async ({
  chrome,
  page,
  options,
  world,
  saved,
}) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  const fault = world.fail(/wiki\/edit/, '500', Infinity);
  await addNote(page, 'held up');
  await expect.poll(() => toolbarText(chrome)).toBe('1');
  await chrome.setSiteAccess('ON_CLICK');
  await expect.poll(() => toolbarText(chrome)).toBe('1!');
  const settings = await options('settings');
  await expect(button(settings.getByRole('alert'), 'Allow access')).toBeVisible();
  await button(item(settings, 'held up'), 'Retry').click();
  await expect(item(settings, 'held up')).toContainText('no access to reddit.com');
  await expect(settings.getByText('signed out')).toHaveCount(0);

  fault.times = 0;
  await chrome.setSiteAccess('ON_ALL_SITES');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ text: 'held up' }]);
  await expect.poll(() => toolbarText(chrome)).toBe('');
  await expect(settings.getByRole('alert')).toHaveCount(0);
});

test('the manager that is opened from an incognito tab acts as that tab’s account', async ({
  chrome,
  world,
  saved,
}) => {
  const worker = await chrome.reloadExtension({ incognitoAccess: true });
  const opened = async (action) => (await Promise.all([chrome.context.waitForEvent('page'), action()]))[0];
  const url = `https://www.reddit.com/switch?account=mod_second&to=${new URL(THREAD).pathname}`;
  const incognito = await opened(() =>
    worker.evaluate((url) => globalThis.chrome.windows.create({ incognito: true, url }), url),
  );
  await openPanel(incognito, 'quiet_weeder');
  world.fail(/wiki\/edit/, '413');
  await addNote(incognito, 'too much');
  const manager = await opened(() => button(incognito, 'Archive old notes…').click());
  await expect(manager.getByText('Signed in as u/mod_second, in incognito')).toBeVisible();

  await manager.evaluate(() => location.assign('#/look-up'));
  await manager.getByRole('textbox', { name: 'Username' }).fill('quiet_weeder');
  await manager.keyboard.press('Enter');
  await addNote(manager, 'from the manager');
  await expect
    .poll(() => saved('quiet_weeder'))
    .toContainEqual(expect.objectContaining({ text: 'from the manager', moderator: 'mod_second' }));

  await incognito.close();
  await manager.reload();
  await expect(manager.getByRole('alert')).toContainText('signed out');
});
