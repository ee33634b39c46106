import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import { pageOf } from '../reddit/notes.js';
import { mention } from '../reddit/pages/content.js';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { CAPTURES, lacksReference, reference, serveCapture, WHY_SKIPPED } from '../reference.js';
import { addNote, badgedUsers, badges, expect, item, openPanel, panel, test } from './fixtures.js';

const ON_THREAD = [
  'FirstTomato',
  'CompostSage',
  'FirstTomato',
  'SeedSeller99',
  'thorny_reply',
  'plant-fact-bot',
  'quiet_weeder',
];

for (const host of ['www', 'old']) {
  test(`${host}: one badge for each author in a thread, late comments too`, async ({ page }) => {
    await page.goto(THREAD.replace('www', host));
    await expect.poll(() => badgedUsers(page)).toEqual(ON_THREAD);
    await expect(badges(page, 'SeedSeller99')).toHaveText(/^Spam WarningShop link again, aft…3/);
    await page.getByRole('button', { name: /more comments/ }).click();
    await expect.poll(() => badgedUsers(page)).toEqual([...ON_THREAD, 'late_bloomer', 'SeedSeller99']);
  });

  test(`${host}: a mixed feed shows each subreddit’s own notes, and reads no other wiki`, async ({ page, world }) => {
    await page.goto(`https://${host}.reddit.com/`);
    await expect.poll(() => badgedUsers(page)).toEqual(['FirstTomato', 'SeedSeller99', 'CompostSage', 'toString']);
    await openPanel(page, 'SeedSeller99');
    await expect(panel(page).getByRole('listitem')).toHaveText([/Sells pans here/]);
    expect(page.url()).toBe(`https://${host}.reddit.com/`);
    expect(world.requests(/SomebodyElses/i)).toEqual([]);
  });
}

for (const rule of ['visibility: hidden', 'display: none']) {
  test(`badges and the panel show where unregistered elements get ${rule}`, async ({ page, world }) => {
    world.removesUndefined = rule === 'display: none';
    await page.goto(THREAD);
    await expect.poll(() => badgedUsers(page)).toEqual(ON_THREAD);
    await page.getByRole('link', { name: 'SeedSeller99', exact: true }).click();
    await expect(panel(page)).toContainText('Shop link again');
  });
}

test('while notes are slow to come, the rest of the line waits only a moment', async ({ page, world }) => {
  world.fail(/wiki\/usernotes$/, 'hang');
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      const next = document.querySelector('.sidenote-badge + *');
      if (next && getComputedStyle(next).visibility === 'hidden') window.hasWaited = true;
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  await page.goto(THREAD.replace('www', 'old'));
  await page.waitForFunction(() => window.hasWaited);
  await expect(page.locator('.sidenote-badge[pending] ~ time').last()).toBeVisible();
});

test('in-page navigation and Back leave exactly one current badge each', async ({ page, saved }) => {
  await page.goto(`https://www.reddit.com/r/${SUBREDDIT}/`);
  await expect.poll(() => badgedUsers(page)).toEqual(['FirstTomato', 'CompostSage']);
  await page
    .getByRole('link', { name: /tomato leaves/ })
    .first()
    .click();
  await expect.poll(() => badgedUsers(page)).toEqual(ON_THREAD);
  await openPanel(page, 'FirstTomato');
  await addNote(page, 'very first');
  await expect.poll(() => saved('FirstTomato')).toHaveLength(1);
  await page.goBack();
  await expect(badges(page)).toHaveText(['very first1', /Patient/]);
  await expect(panel(page)).toBeHidden();
});

test('a mention gets a badge only if that user has notes, and can be switched off', async ({ page, chrome, world }) => {
  const text = `Ask ${mention('CompostSage')} or ${mention('quiet_weeder')}.`;
  world.comments = [{ id: 'c1', author: 'late_bloomer', text, replies: [] }];
  for (const host of ['www', 'old']) {
    await page.goto(THREAD.replace('www', host));
    await expect.poll(() => badgedUsers(page)).toEqual(['FirstTomato', 'late_bloomer', 'CompostSage']);
  }
  await chrome.worker.evaluate(() => globalThis.chrome.storage.local.set({ settings: { badgeMentions: false } }));
  await expect.poll(() => badgedUsers(page)).toEqual(['FirstTomato', 'late_bloomer']);
});

test('badges and the panel follow the page’s theme, however it was chosen', async ({ page }) => {
  const [LIGHT, DARK] = ['rgb(255, 255, 255)', 'rgb(24, 28, 31)'];
  const fills = new Map([LIGHT, DARK].map((theme) => [theme, new Set()]));
  for (const [host, colorScheme, className, theme] of [
    ['www', 'light', '', LIGHT],
    ['www', 'dark', '', DARK],
    ['www', 'dark', 'theme-light', LIGHT],
    ['www', 'light', 'theme-dark', DARK],
    ['old', 'dark', '', LIGHT],
    ['old', 'light', 'res-nightmode', DARK],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.goto(THREAD.replace('www', host));
    await page.evaluate((change) => void Object.assign(document.documentElement, change), { className });
    await openPanel(page, 'CompostSage');
    await expect(panel(page)).toHaveCSS('background-color', theme);
    fills.get(theme).add(await badges(page, 'CompostSage').evaluate((pill) => getComputedStyle(pill).backgroundColor));
  }
  expect([fills.get(LIGHT).size, fills.get(DARK).size]).toEqual([1, 1]);
  expect(fills.get(LIGHT)).not.toEqual(fills.get(DARK));
});

for (const [when, isAccountKnown] of [
  ['on a fresh install', false],
  ['in a subreddit that is not read yet', true],
]) {
  test(`out of requests ${when}, a badge says when it will fill, and then does`, async ({ page, world }) => {
    const spendAll = () => Object.assign(world.accounts.get(MODERATOR), { used: 100, resetAt: Date.now() + 3000 });
    if (isAccountKnown) {
      await page.goto('https://www.reddit.com/r/a_1/');
      await expect(badges(page)).toHaveCount(1);
    }
    spendAll();
    const spending = setInterval(spendAll, 500).unref();
    await page.goto(THREAD);
    await expect(badges(page)).toHaveText(ON_THREAD.map(() => /^loads by \d\d:\d\d$/));
    clearInterval(spending);
    await expect(badges(page, 'SeedSeller99')).toHaveText(/Shop link/);
    await expect(badges(page, 'quiet_weeder')).toHaveAccessibleName(/none yet$/);
  });
}

test('badges hint at notes in other subreddits', async ({ page }) => {
  await page.goto('https://www.reddit.com/mod/queue');
  await expect(badges(page, 'SeedSeller99')).toHaveText([/Sells pans.*\+1 sub$/, /Shop link.*\+1 sub$/]);
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99')).toHaveAccessibleName(/Also has notes in r\/PracticeKitchen$/);
});

test('a user who is named in another’s note gets a hint, and no count', async ({ page, world }) => {
  world.put(SUBREDDIT, 'usernotes', pageOf([{ user: 'SeedSeller99', text: 'Also posts as u/Quiet_Weeder' }]));
  await page.goto(THREAD);
  await expect(badges(page, 'quiet_weeder')).toHaveText('alt?');
  await expect(badges(page, 'quiet_weeder')).toHaveAccessibleName(/none yet\. Named in a note on u\/SeedSeller99$/);
});

test('by the team’s rule badges count Reddit’s notes, and a note in both places once', async ({ page, world }) => {
  const user = 'quiet_weeder';
  const time = Math.floor(Date.now() / 1000) - 5;
  world.put(SUBREDDIT, 'usernotes', pageOf([{ user, text: 'in both', time }]));
  world.put(SUBREDDIT, 'toolbox', JSON.stringify({ sidenote: { version: 1, moderatorsOnPhones: true } }));
  world.addModNote({ subreddit: SUBREDDIT, user, note: 'in both' });
  world.addModNote({ subreddit: SUBREDDIT, user: 'thorny_reply', note: 'from a phone' });
  await page.goto(THREAD);
  await expect(badges(page, 'thorny_reply')).toHaveText('from a phone1');
  await expect(badges(page, user)).toHaveText('in both1');
  expect(world.requests(/mod\/notes/)).toHaveLength(1);
});

test('on a long thread every name gets its badge, and those in view come first', async ({ page, world }) => {
  world.authors = Array.from({ length: 400 }, (_, i) => `user${i}`);
  await page.goto(THREAD);
  await expect(page.locator('.sidenote-badge > button')).toHaveCount(401);
  const order = await page.evaluate(async () => {
    const main = document.querySelector('main');
    const html = await (await fetch(`${location.pathname}?partial`)).text();
    const authors = [];
    main.innerHTML = html;
    document.querySelector('[author=user300]').scrollIntoView();
    await new Promise((resume) => {
      new MutationObserver((records) => {
        const hosts = records
          .flatMap(({ addedNodes }) => [...addedNodes])
          .filter((node) => node.className === 'sidenote-badge');
        authors.push(...hosts.map((host) => host.closest('[author]').getAttribute('author')));
        if (authors.length > 400) resume();
      }).observe(main, { childList: true, subtree: true });
    });
    return authors;
  });
  expect(order.indexOf('user300')).toBeLessThan(order.indexOf('user100'));
});

test('replies that are copied as HTML get one working badge each, beside another extension’s tag', async ({ page }) => {
  await page.goto(THREAD.replace('www', 'old'));
  await expect(badges(page)).toHaveCount(7);
  await page.evaluate(() => {
    for (const name of document.querySelectorAll('a.author')) name.after(document.createElement('span'));
    const replies = document.querySelector('[data-fullname=t1_c2] > .child');
    replies.innerHTML = `${replies.innerHTML}`;
  });
  await expect(page.locator('.sidenote-badge > button')).toHaveCount(7);
  await openPanel(page, 'thorny_reply');
});

test('each text on a badge runs in its own direction, on a right-to-left page too', async ({ page, world }) => {
  world.put(SUBREDDIT, 'usernotes', pageOf([{ user: 'SeedSeller99', text: 'שלח spam שוב', type: 'spamwarn' }]));
  await page.goto('https://www.reddit.com/mod/queue');
  const badge = badges(page, 'SeedSeller99').last();
  await expect(badge).toContainText('+1 sub');
  const leftToRight = (button) => {
    const words = [...button.children].flatMap(({ firstChild }) =>
      [...firstChild.data.matchAll(/\S+/g)].map(({ 0: word, index }) => {
        const range = new Range();
        range.setStart(firstChild, index);
        range.setEnd(firstChild, index + word.length);
        return { word, x: range.getBoundingClientRect().x };
      }),
    );
    return words.sort((a, b) => a.x - b.x).map(({ word }) => word);
  };
  for (const dir of ['ltr', 'rtl']) {
    await page.evaluate((change) => void Object.assign(document.documentElement, change), { dir });
    expect(await badge.evaluate(leftToRight)).toEqual(['Spam', 'Warning', 'שוב', 'spam', 'שלח', '1', '+1', 'sub']);
  }
});

test('at 360 px every badge can be tapped, even a little beside it', async ({ launch }) => {
  const { page, worker } = await launch({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  await worker.evaluate(() => chrome.storage.local.set({ settings: { badgeWithoutNotes: false } }));
  await page.goto(THREAD);
  await expect.poll(() => badgedUsers(page)).toEqual(ON_THREAD);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const { x, y, width, height } = await badges(page, 'FirstTomato').first().boundingBox();
  await page.touchscreen.tap(x + width + 3, y + height / 2);
  await expect(panel(page)).toHaveAccessibleName('Usernotes for u/FirstTomato');
});

test('many tabs cause one download, and all of them show a new note', async ({ chrome, world }) => {
  const tabs = await Promise.all([1, 2, 3, 4].map(() => chrome.context.newPage()));
  await Promise.all(tabs.map((tab) => tab.goto(THREAD)));
  await openPanel(tabs[0], 'quiet_weeder');
  await addNote(tabs[0], 'seen everywhere');
  for (const tab of tabs) await expect(badges(tab, 'quiet_weeder')).toHaveText('seen everywhere1');
  await expect(item(tabs[0], 'Saving')).toBeHidden();
  await chrome.killWorker(tabs[1]);
  await tabs[1].reload();
  await expect(badges(tabs[1], 'quiet_weeder')).toHaveText('seen everywhere1');
  expect(world.requests(/GET .*Garden\/wiki\/usernotes$/)).toHaveLength(1);
});

test('a teammate’s note shows by itself', async ({ page, world }) => {
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  const reason = 'create new note on user quiet_weeder';
  world.put(SUBREDDIT, 'usernotes', pageOf([{ user: 'quiet_weeder', text: 'fresh' }]), { reason });
  await expect(badges(page, 'quiet_weeder')).toHaveText('fresh1', { timeout: 100_000 });
});

test('a tab tells the worker when the network is back', async ({ page, chrome }) => {
  await chrome.worker.evaluate(() => {
    globalThis.asked = [];
    globalThis.chrome.runtime.onMessage.addListener(({ request }) => void globalThis.asked.push(request));
  });
  await page.goto(THREAD);
  await expect(badges(page)).toHaveCount(7);
  await chrome.context.setOffline(true);
  await chrome.context.setOffline(false);
  await expect.poll(() => chrome.worker.evaluate(() => globalThis.asked)).toContain('online');
});

test('a tab of another build than the worker says to reload the extension', async ({ launch }, { outputDir }) => {
  cpSync(new URL('../../dist/chrome', import.meta.url), outputDir, { recursive: true });
  const script = `${outputDir}/src/content/index.js`;
  writeFileSync(script, readFileSync(script, 'utf8').replace(/(["'`])[\da-f]{8}\1/g, '"rebuilt"'));
  const { page } = await launch({ extension: outputDir });
  await page.goto(THREAD);
  await expect(badges(page, 'SeedSeller99')).toHaveAccessibleName(/Reload the extension/);
  await badges(page, 'SeedSeller99').click();
  await expect(panel(page).getByRole('alert')).toContainText('Reload the extension');
});

test.describe('other people’s data', () => {
  test.skip(lacksReference, WHY_SKIPPED);

  test('the format page’s note shows, and toolbox-devvit reads the one we add', async ({ page, world }) => {
    world.put(SUBREDDIT, 'usernotes', reference('usernotes/format-page-sample.json'));
    world.authors = ['geo1088'];
    await page.goto(THREAD);
    await openPanel(page, 'geo1088');
    await expect(item(page, "It's a secret to everyone")).toContainText('Good Contributor');
    await addNote(page, 'from Chromium');
    await expect
      .poll(() => new Usernotes(world.text(SUBREDDIT)).get('geo1088'))
      .toMatchObject([{ text: 'from Chromium', moderatorUsername: MODERATOR }, { noteType: 'gooduser' }]);
  });

  for (const capture of CAPTURES) {
    test(`${capture.file} gets ${capture.badges} badges`, async ({ page, world }) => {
      await page.goto(serveCapture(world, capture));
      await expect(badges(page)).toHaveCount(capture.badges);
      await expect(page.locator('.sidenote-badge')).toHaveCount(capture.badges);
      const misplaced = await page.locator('.sidenote-badge').evaluateAll(
        (hosts) =>
          hosts.filter((host) => {
            const owner = host.closest('shreddit-post, shreddit-comment, .thing');
            const name = owner.getAttribute('author') ?? owner.dataset.author;
            return (
              !host.firstChild.ariaLabel.startsWith(`Usernotes for u/${name}:`) ||
              !host.previousElementSibling.outerHTML.includes(`/user/${name}`)
            );
          }).length,
      );
      expect(misplaced).toBe(0);
    });
  }
});
