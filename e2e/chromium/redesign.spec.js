import { REDESIGNS } from '../reddit/pages/redesigns.js';
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { CAPTURES, lacksReference, serveCapture, WHY_SKIPPED } from '../reference.js';
import { addNote, badgedUsers, badges, button, expect, noteBox, openPanel, panel, test } from './fixtures.js';

const PAGES = [
  THREAD,
  `https://www.reddit.com/r/${SUBREDDIT}/`,
  'https://www.reddit.com/mod/queue',
  `https://www.reddit.com/mod/${SUBREDDIT}/banned`,
  'https://www.reddit.com/user/SeedSeller99/',
  THREAD.replace('www', 'old'),
  'https://old.reddit.com/',
  'https://old.reddit.com/search',
  `https://old.reddit.com/r/${SUBREDDIT}/about/banned`,
];

const labels = (page) => badges(page).evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel.split('. Also')[0]));
const name = (page, user) => page.getByRole('link', { name: user, exact: true }).first();
const askTab = (chrome, tab) =>
  chrome.worker.evaluate(
    async (question) => {
      const [{ id }] = await globalThis.chrome.tabs.query({ url: 'https://*.reddit.com/*' });
      return globalThis.chrome.tabs.sendMessage(id, question);
    },
    { tab },
  );

/** The page's own policy refuses a style element. */
const restyle = (page, css) =>
  page.evaluate((text) => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text);
    document.adoptedStyleSheets = [sheet];
  }, css);

async function expectSameBadges(page, world, address, count) {
  world.redesign = undefined;
  await page.goto(address);
  if (address.includes('/user/')) await expect(badges(page).first()).toHaveAccessibleName(/In r\//);
  await expect(page.locator('.sidenote-badge[pending]')).toHaveCount(0);
  await (count ? expect(badges(page)).toHaveCount(count) : expect(badges(page).first()).toBeVisible());
  const expected = await labels(page);
  for (const [change, redesign] of Object.entries(REDESIGNS)) {
    world.redesign = redesign;
    await page.reload();
    await expect.soft.poll(() => labels(page), { message: `${address}, ${change}`, timeout: 8000 }).toEqual(expected);
  }
}

test('the practice pages keep their badges through a redesign, and gain none', async ({ page, world }) => {
  for (const address of PAGES) await expectSameBadges(page, world, address);
});

test('the captures keep their badges through a redesign, and gain none', async ({ page, world }) => {
  test.skip(lacksReference, WHY_SKIPPED);
  const addresses = CAPTURES.map((capture) => serveCapture(world, capture));
  for (const [i, address] of addresses.entries()) await expectSameBadges(page, world, address, CAPTURES[i].badges);
});

test('after a redesign a name gets its badge though its permalink arrives later', async ({ page, world }) => {
  world.redesign = (markup) =>
    REDESIGNS['data attributes gone'](markup).replace(/>CompostSage<\/a>/, '$&<i id="last"></i><!--cut-->');
  let sendRest;
  world.stall = { before: '<!--cut-->', until: new Promise((resume) => (sendRest = resume)) };
  await page.goto(THREAD.replace('www', 'old'), { waitUntil: 'commit' });
  await expect(page.locator('#last')).toBeAttached();
  await expect(badges(page).first()).toBeVisible();
  expect(await badgedUsers(page)).not.toContain('CompostSage');
  sendRest();
  await expect.poll(() => badgedUsers(page)).toContain('CompostSage');
});

test('after a redesign a note still links to its own post or comment', async ({ page, world, saved }) => {
  world.redesign = REDESIGNS['everything renamed and attributes gone'];
  for (const host of ['www', 'old']) {
    await page.goto(THREAD.replace('www', host));
    for (const [user, link] of [
      ['thorny_reply', 'l,p1,c7'],
      ['FirstTomato', 'l,p1'],
    ]) {
      await openPanel(page, user);
      await addNote(page, `from ${host}`);
      await expect.poll(() => saved(user).find(({ text }) => text === `from ${host}`)).toMatchObject({ link });
      await page.keyboard.press('Escape');
    }
  }
});

test('a click on a name stays Reddit’s unless its badge and the panel can be seen', async ({ page }) => {
  for (const css of [
    '.sidenote-badge { opacity: 0 }',
    '.sidenote-badge { clip-path: inset(100%) }',
    '.sidenote-panel { visibility: hidden }',
  ]) {
    await page.goto(THREAD);
    await expect(badges(page)).toHaveCount(7);
    await restyle(page, css);
    await name(page, 'CompostSage').click();
    await expect(page, css).toHaveURL(/user\/CompostSage/);
    await expect(page.locator('.sidenote-panel')).toHaveCount(0);
  }
});

test('Reddit’s own card for moderators stays one click away', async ({ page }) => {
  await page.goto('https://www.reddit.com/mod/queue');
  await expect(badges(page)).toHaveCount(5);
  await name(page, 'CompostSage').click();
  await expect(noteBox(panel(page))).toBeFocused();
  await expect(page.getByText('Moderator card of')).toHaveCount(0);
  await button(panel(page), 'Reddit’s mod card').click();
  await expect(page.getByText('Moderator card of CompostSage')).toBeVisible();
  await expect(panel(page)).toBeHidden();
});

test('a tab counts its authors and visible badges, and tries the panel unnoticed', async ({ page, chrome, world }) => {
  const working = { subreddit: SUBREDDIT, authors: 7, badges: 7, visibleBadges: 7, surfaces: ['post', 'comment'] };
  await page.setViewportSize({ width: 900, height: 400 });
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await page.getByRole('link', { name: 'Queue' }).focus();
  const perUser = () => world.requests(/mod\/notes/);
  expect(await askTab(chrome, 'check')).toEqual({ ...working, isPanelVisible: true });
  await expect(page.getByRole('link', { name: 'Queue' })).toBeFocused();

  for (const css of ['display: none !important', 'visibility: hidden', 'clip-path: inset(100%)']) {
    await restyle(page, `.sidenote-badge, .sidenote-panel { ${css} }`);
    expect(await askTab(chrome, 'status'), css).toEqual({ ...working, visibleBadges: 0 });
  }
  await restyle(page, '.sidenote-panel { visibility: hidden }');
  expect(await askTab(chrome, 'check')).toEqual({ ...working, isPanelVisible: false });
  expect(perUser()).toEqual([]);

  world.redesign = (markup) => REDESIGNS['attributes gone'](markup).replaceAll('/comments/', '/thread/');
  await page.goto(`https://www.reddit.com/r/${SUBREDDIT}/`);
  expect(await askTab(chrome, 'status')).toMatchObject({ authors: 2, badges: 0, visibleBadges: 0, surfaces: [] });
  await page.goto('https://www.reddit.com/r/SomebodyElses/');
  expect(await askTab(chrome, 'status')).toMatchObject({ authors: 0 });
});

test('a tab says when none of its badges can be seen, and raises no false alarm', async ({ page, chrome }) => {
  await chrome.worker.evaluate(() => {
    globalThis.told = [];
    globalThis.chrome.runtime.onMessage.addListener(({ request, input }) => {
      if (request === 'badgesHidden') globalThis.told.push(input.areHidden);
    });
  });
  const told = () => chrome.worker.evaluate(() => globalThis.told);
  const change = async (css) => {
    await restyle(page, css);
    await page.evaluate(() => document.body.append(document.createElement('i')));
  };
  const expectNoAlarm = async () => {
    await page.waitForTimeout(2500);
    expect(await told()).toEqual([]);
  };
  const hideEmpty = (hides) =>
    chrome.worker.evaluate((settings) => globalThis.chrome.storage.local.set({ settings }), {
      badgeWithoutNotes: !hides,
    });

  await hideEmpty(true);
  await page.goto('https://www.reddit.com/r/a_1/');
  await expectNoAlarm();
  expect(await badgedUsers(page)).toEqual([]);
  await hideEmpty(false);
  await page.goto(THREAD);
  await change('main { margin-top: 3000px }');
  await expectNoAlarm();
  await change('body::after { content: ""; position: fixed; inset: 0; z-index: 9; background: #0008 }');
  await expectNoAlarm();

  await change('.sidenote-badge { visibility: hidden }');
  await expect.poll(told).toEqual([true]);
  await change('');
  await expect.poll(told).toEqual([true, false]);
});
