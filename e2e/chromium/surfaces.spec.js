import { pageOf } from '../reddit/notes.js';
import { mention } from '../reddit/pages/content.js';
import { REDESIGNS } from '../reddit/pages/redesigns.js';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badgedUsers, badges, button, expect, item, noteBox, openPanel, panel, test } from './fixtures.js';
import { message, setUpTeam, tick } from './panel-parts.js';

const QUEUE = ['FirstTomato', 'SeedSeller99', 'CompostSage', 'toString', 'SeedSeller99'];

// The address, who gets a badge, and the link of a note made from the last one.
const PAGES = [
  ['www.reddit.com/mod/queue', QUEUE, 'l,p1,c2'],
  [`www.reddit.com/mod/${SUBREDDIT}/queue`, ['FirstTomato', 'CompostSage', 'SeedSeller99'], 'l,p1,c2'],
  ['old.reddit.com/r/mod/about/modqueue', QUEUE, 'l,p1,c2'],
  ['www.reddit.com/user/SeedSeller99/', ['SeedSeller99', 'SeedSeller99', 'SeedSeller99'], 'l,p1,c2'],
  ['old.reddit.com/user/SeedSeller99/', ['SeedSeller99', 'SeedSeller99', 'SeedSeller99'], 'l,p1,c2'],
  [`www.reddit.com/mod/${SUBREDDIT}/log`, ['quiet_weeder', 'thorny_reply'], 'l,p1,c7'],
  ['old.reddit.com/r/mod/about/log', ['quiet_weeder', 'SeedSeller99', 'thorny_reply'], 'l,p1,c7'],
  [`www.reddit.com/r/${SUBREDDIT}/new`, ['FirstTomato', 'CompostSage'], 'l,p4'],
  ['www.reddit.com/search', ['CompostSage', 'SeedSeller99'], 'l,p1,c2'],
  [`old.reddit.com/r/${SUBREDDIT}/search`, ['FirstTomato', 'CompostSage'], 'l,p4'],
  ['www.reddit.com/mail/all/m3', ['FirstTomato', 'thorny_reply'], 'https://mod.reddit.com/mail/all/m3'],
  [`www.reddit.com/mod/${SUBREDDIT}/banned`, ['thorny_reply', 'quiet_weeder'], null],
  ...['banned', 'muted', 'contributors', 'moderators'].map((list) => [
    `old.reddit.com/r/${SUBREDDIT}/about/${list}`,
    ['thorny_reply', 'quiet_weeder'],
    null,
  ]),
];

test('each kind of page has its badges, and a note made there has the right link', async ({ page, world, saved }) => {
  // These saves are more than one window's requests.
  world.rateLimit.windowMs = 2000;
  for (const [address, users, link] of PAGES) {
    await test.step(address, async () => {
      await page.goto(`https://${address}`);
      await expect.poll(() => badgedUsers(page)).toEqual(users);
      if (users === QUEUE)
        await expect(badges(page, 'SeedSeller99')).toHaveText([/Sells pans/, /Shop link|www.reddit/]);
      await badges(page).last().click();
      await addNote(page, address);
      await expect.poll(() => saved(users.at(-1)).find(({ text }) => text === address)).toMatchObject({ link });
    });
  }
});

test('a profile has a badge with no posts, which opens on the subreddit that has notes', async ({ page, world }) => {
  world.put('PracticeKitchen', 'usernotes', pageOf([{ user: 'late_bloomer', text: 'Burns the toast' }]));
  for (const address of ['www.reddit.com/user/late_bloomer/submitted/', 'old.reddit.com/user/late_bloomer/']) {
    await page.goto(`https://${address}`);
    await expect(badges(page).first()).toHaveAccessibleName(/1 note\. Burns the toast\. In r\/PracticeKitchen$/);
    await openPanel(page, 'late_bloomer');
    await expect(page.getByRole('combobox', { name: 'Subreddit' })).toHaveValue('PracticeKitchen');
  }
  await page.goto('https://www.reddit.com/user/quiet_weeder/submitted/');
  await expect(badges(page)).toHaveAccessibleName(/^Usernotes for u\/quiet_weeder: none yet/);
});

const removal = (page) => page.getByRole('checkbox', { name: /^Remove/ });

test('a user’s own comment is read from the page, without its replies or our badges, and marked once removed', async ({
  page,
  world,
}) => {
  setUpTeam(world, (toolbox) => Object.assign(toolbox.banMacros, { banMessage: '{id}|{title}|{raw_body}' }));
  const replies = [{ id: 'c2', author: 'quiet_weeder', text: 'A reply.', replies: [] }];
  world.comments = [
    { id: 'c1', author: 'late_bloomer', text: `One<br>two ${mention('CompostSage')}\n\nThree`, replies },
  ];
  for (const host of ['www', 'old']) {
    await page.goto(THREAD.replace('www', host));
    await expect(badges(page, 'CompostSage')).toBeVisible();
    await openPanel(page, 'late_bloomer');
    await tick(page, 'Ban').check();
    await expect(message(page)).toHaveValue('t1_c1|Why are my tomato leaves curling?|One\ntwo u/CompostSage\n\nThree');
    await tick(page, 'Ban').uncheck();
    await removal(page).check();
    await addNote(page, `removed on ${host}`);
    await expect(page.locator('.sidenote-badge + .sidenote-removed')).toHaveText('Removed');
    await expect(page.locator('[data-sidenote-removed]')).toHaveText(/^One.*Three$/s);
  }
  expect(world.requests(/api\/info/)).toEqual([]);
});

test('an item is not offered for removal from a mention, or from markup that we do not know', async ({
  page,
  world,
}) => {
  world.comments = [{ id: 'c1', author: 'late_bloomer', text: `Blame ${mention('CompostSage')}`, replies: [] }];
  for (const [user, redesign] of [['CompostSage'], ['late_bloomer', REDESIGNS['attributes gone']]]) {
    world.redesign = redesign;
    await page.goto(THREAD);
    await openPanel(page, user);
    await expect(tick(page, 'Ban')).toBeVisible();
    await expect(removal(page)).toHaveCount(0);
  }
});

test('a badge stays outside the element that opens a name’s card', async ({ page }) => {
  await page.goto(`https://www.reddit.com/r/${SUBREDDIT}/new`);
  await expect(page.locator('rpl-hovercard + .sidenote-badge, faceplate-hovercard + .sidenote-badge')).toHaveCount(2);
});

test('a name in an opener gets one badge, though the rest of its comment is unfamiliar', async ({ page, world }) => {
  world.redesign = (markup) => markup.replace(/ (slot="comment\w+"|noun="\w+")|<a href="\/user\/Seed[^>]*>/g, '');
  await page.goto('https://www.reddit.com/mod/queue');
  await expect.poll(() => badgedUsers(page)).toEqual(QUEUE);
});

test('modmail: a note links to its conversation, and the next one shows its own people', async ({ page, saved }) => {
  await page.goto('https://www.reddit.com/mail/all/m1');
  await expect(badges(page)).toHaveText([/Shop link/, '']);
  await openPanel(page, 'SeedSeller99');
  await page.getByRole('link', { name: 'Conversation with quiet_weeder' }).dispatchEvent('click');
  await expect.poll(() => badgedUsers(page)).toEqual(['quiet_weeder', 'mod_second']);
  await expect(badges(page)).toHaveText(['', '']);
  await expect(panel(page)).toBeHidden();
  await openPanel(page, 'quiet_weeder');
  await addNote(page, 'appealed');
  await expect.poll(() => saved('quiet_weeder')).toMatchObject([{ link: 'https://mod.reddit.com/mail/all/m2' }]);
});

test('an element that Reddit reuses for somebody else shows that person’s notes', async ({ page }) => {
  await page.goto('https://www.reddit.com/mail/all/m1');
  await openPanel(page, 'SeedSeller99');
  await page
    .locator('mod-notes-opener')
    .first()
    .evaluate((opener) => opener.setAttribute('user-name', 'CompostSage'));
  await expect(badges(page)).toHaveText([/Patient/, '']);
  await expect(panel(page)).toBeHidden();
});

test('the context menu opens notes on a page that no surface knows', async ({ page, chrome, saved }) => {
  await page.goto(`https://www.reddit.com/mod/${SUBREDDIT}/insights`);
  // No automation can open the browser's own menu, so this checks that the item exists and sends its click.
  await chrome.worker.evaluate(async () => {
    await globalThis.chrome.contextMenus.update('look-up', {});
    const [tab] = await globalThis.chrome.tabs.query({ url: 'https://*.reddit.com/*' });
    globalThis.chrome.contextMenus.onClicked.dispatch({ linkUrl: 'https://www.reddit.com/user/thorny_reply/' }, tab);
  });
  await expect(item(page, '3 day ban')).toBeVisible();
  await addNote(page, 'from the menu');
  await expect.poll(() => saved('thorny_reply')).toHaveLength(3);
});

test('the toolbar’s look-up adds a note by name alone, spelt as Reddit spells it', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  world.users.set('noposts', { name: 'NoPosts' });
  await page.goto(`${chrome.base}/src/options/popup.html`);
  await page.getByRole('textbox', { name: 'Username' }).fill('u/noposts');
  await page.keyboard.press('Enter');
  await page.getByRole('combobox', { name: 'Subreddit' }).selectOption('PracticeKitchen');
  await addNote(page, 'deleted everything');
  await expect.poll(() => saved('noposts', 'PracticeKitchen')).toMatchObject([{ user: 'NoPosts' }]);
  const [tab] = await Promise.all([chrome.context.waitForEvent('page'), button(page, 'Options').click()]);
  await expect(tab).toHaveURL(/#\/settings$/);
});

test('158 subreddits are read only on request, with progress, within the rate limit', async ({
  page,
  world,
  saved,
}) => {
  const { moderates } = world.accounts.get(MODERATOR);
  for (let i = 4; i <= 158; i++) moderates[`sub${i}`] = ['all'];
  world.put('sub158', 'usernotes', world.text('PracticeKitchen').replace('mod_teammate', 'mod_far'));
  world.rateLimit.windowMs = 5000;
  await page.goto('https://www.reddit.com/r/sub158/comments/p1/');
  await expect(badges(page, 'SeedSeller99')).toHaveText(/Sells pans/);
  await page.goto(`https://www.reddit.com/r/${SUBREDDIT}/comments/p1/`);
  await openPanel(page, 'SeedSeller99');
  expect(world.requests(/\/r\/(sub4|PracticeKitchen)\//)).toEqual([]);

  await page.getByText('In your other subreddits').click();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await expect(page.getByText('Checked 157 of 157')).toBeVisible({ timeout: 120_000 });
  await expect(item(page, 'Sells pans')).toHaveText([/mod_teammate/, /mod_far/]);
  expect(world.log.filter(({ status }) => status === 429)).toEqual([]);

  await page.getByRole('combobox', { name: 'Add in' }).selectOption('sub157');
  await expect(noteBox(page)).toBeFocused();
  await addNote(page, 'over there');
  await expect.poll(() => saved('SeedSeller99', 'sub157')).toMatchObject([{ text: 'over there', link: null }]);
});
