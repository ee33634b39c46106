import AxeBuilder from '@axe-core/playwright';
import { addHistories } from '../reddit/histories.js';
import { pageOf } from '../reddit/notes.js';
import { MIRROR_FLAG, migrate } from '../reddit/nxg.js';
import { MODERATOR, SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, panel, test, textsOf } from './fixtures.js';
import { days, lines, message, save, tick } from './panel-parts.js';

test('from a comment in the queue to a note and a 3-day ban whose reply is lost', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  addHistories(world);
  world.fail(/api\/friend/, 'lost reply');
  await page.goto('https://www.reddit.com/mod/queue');
  await expect(badges(page, 'SeedSeller99').last()).toHaveText(/Shop link/);
  await badges(page, 'SeedSeller99').last().click();
  await expect(panel(page)).toContainText(/3 notes · 3 removals · banned once, in \w+/);
  await expect(lines(page)).toHaveText([/Shop link/, /^3 removals/, /Asked in/, /^Banned for 1 day/, /Posts mostly/]);
  await button(page, 'Show 1 approval').click();
  await page.getByText('3 removals, 1 approval').click();
  const link = item(page, 'as spam').getByRole('link').first();
  const [thread] = await Promise.all([chrome.context.waitForEvent('page'), link.click()]);
  await expect(thread).toHaveURL(/\/comments\/p1\/_\/c2/);
  await thread.close();

  await noteBox(page).fill('Third shop link');
  await page.getByRole('radio', { name: 'Ban', exact: true }).check();
  await expect(tick(page, 'Ban')).not.toBeChecked();
  await tick(page, 'Ban').check();
  await expect(days(page)).toHaveValue('3');
  const text = `Hello u/SeedSeller99. Your comment in “Why are my tomato leaves curling?” broke the rules of r/${SUBREDDIT}.`;
  await expect(message(page)).toHaveValue(text);
  await button(page, 'Save and ban for 3 days').dblclick();
  await expect(panel(page).getByRole('status')).toContainText(/is saved.*u\/SeedSeller99 is banned for 3 days/);
  await expect(panel(page)).toContainText('banned twice');
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(saved('SeedSeller99')[0]).toMatchObject({
    text: 'Third shop link (banned for 3 days)',
    type: 'ban',
    link: 'l,p1,c2',
  });

  await addNote(page, 'A bare Enter');
  await button(page, 'Lift ban').click();
  await button(page, 'Save and lift ban').click();
  await expect(panel(page)).toContainText('no longer banned');
  expect(world.subreddit(SUBREDDIT).banned.has('seedseller99')).toBe(false);
  expect(world.messages).toEqual([{ subreddit: SUBREDDIT, user: 'SeedSeller99', kind: 'ban', text, days: 3 }]);
});

test('a ban goes only when it is ticked, whole, and Reddit is there', async ({ page, world, saved }) => {
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await noteBox(page).fill('rude');
  await tick(page, 'Ban').evaluate((box) => box.click());
  await expect(tick(page, 'Ban')).not.toBeChecked();
  await tick(page, 'Ban').check();
  await message(page).fill('About {title}');
  await expect(panel(page)).toContainText('Fill in or remove {title}');
  await page.keyboard.press('Escape');
  await openPanel(page, 'quiet_weeder');
  await expect(noteBox(page)).toHaveValue('rude');
  await expect(tick(page, 'Ban')).not.toBeChecked();

  await tick(page, 'Ban').press('Space');
  await days(page).fill('2');
  await save(page).click();
  await expect(page.getByRole('alert')).toContainText('still has {title}');
  await message(page).fill('Be kind');
  await days(page).pressSequentially('e');
  await save(page).click();
  await expect(page.getByRole('alert')).toContainText('1 to 999');

  await days(page).fill('7');
  world.isOffline = true;
  await noteBox(page).press('Enter');
  await expect(page.getByRole('alert')).toContainText('u/quiet_weeder is not banned');
  await expect(item(page, 'rude')).toContainText('will retry');
  world.isOffline = false;
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['rude']);
  expect(world.messages).toEqual([]);
  await page.getByRole('alert').getByRole('button', { name: /ban/i }).click();
  await expect(panel(page)).toContainText('is banned for 7 days');

  await noteBox(page).fill('and in modmail');
  await tick(page, 'Mute').check();
  await button(page, 'Save and mute for 3 days').click();
  await expect(button(page, 'Lift mute')).toBeVisible();
  expect(world.messages).toMatchObject([{ kind: 'ban', text: 'Be kind', days: 7 }, { kind: 'mute' }]);

  await page.keyboard.press('Escape');
  await openPanel(page, 'CompostSage');
  await tick(page, 'Ban').check();
  await days(page).fill('1');
  world.fail(/api\/friend/, 'dropped');
  await addNote(page, 'in a hurry');
  const warning = new Promise((told) => page.once('dialog', (box) => box.dismiss().then(() => told(box.message()))));
  await page.keyboard.press('Escape');
  expect(await warning).toContain('u/CompostSage is not banned');
});

test('the form shows the team’s rules, and a note goes to several subreddits', async ({ page, world, saved }) => {
  const user = 'quiet_weeder';
  const archived = (text, moderator, time) => ({ user, text, moderator, time, archived: true });
  migrate(world, SUBREDDIT, [archived('one', '[auto]', 0), archived('two', 'mod_second', 1_700_050_000)]);
  const rules = { usernoteRequirementOption: 'force', requireUsernoteType: true, requireUsernoteText: false };
  world.put(SUBREDDIT, 'toolbox-nxg', JSON.stringify({ [MIRROR_FLAG]: false, trainingMods: [MODERATOR], ...rules }));
  world.put('a_1', 'toolbox', JSON.stringify({ usernoteColors: [{ key: 'x', text: 'NXG ban', color: 'red' }] }));
  await page.goto(THREAD);
  await openPanel(page, user);
  await button(page, 'Show 2 archived notes').click();
  await expect(item(page, 'one')).toContainText(/Archived by its type’s rule[^,]/);
  await expect(item(page, 'two')).toContainText(/Archived by u\/mod_second, 2023-11-1\d/);
  await expect(panel(page)).toContainText(/This team requires a type.*You are a trainee/);
  await expect(tick(page, 'Ban')).toBeDisabled();

  await noteBox(page).fill('said <this>');
  await expect(panel(page)).toContainText('would change it to “said”');
  await noteBox(page).press('Enter');
  await expect(page.getByRole('alert')).toContainText('requires a type');
  await page.getByRole('radio', { name: 'NXG ban' }).check();
  for (const name of ['Also in…', 'r/a_1', 'r/PracticeKitchen']) await tick(page, name).check();
  await button(page, 'Save').click();
  await expect(panel(page).getByText(/^The note in r\/\w+ is saved/)).toHaveCount(3);
  expect(saved(user, 'a_1')).toMatchObject([{ text: 'said <this>', type: 'x' }]);
  expect(saved(user, 'PracticeKitchen')).toMatchObject([{ type: 'ban' }]);

  await page.getByRole('radio', { name: 'NXG ban' }).check();
  for (const name of ['Also in…', 'r/a_1']) await tick(page, name).check();
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('not saved in r/a_1');
  await expect.poll(() => saved(user)).toContainEqual(expect.objectContaining({ text: '', type: 'ban' }));
  await button(page, 'Finish it there').click();
  await expect(page.getByRole('combobox', { name: 'Subreddit' })).toHaveValue('a_1');
  await expect(noteBox(page)).toBeFocused();
});

test('notes that wait for the budget say until when, and then come', async ({ page, world }) => {
  await page.goto('https://www.reddit.com/r/a_1/');
  await openPanel(page, 'toString');
  await expect(panel(page)).toContainText('No notes yet');
  const wait = () =>
    new Response('{}', { status: 429, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '4' } });
  world.put('PracticeKitchen', 'usernotes', pageOf([{ user: 'toString', text: 'Asks about pans' }]));
  // The panel sends two requests at once, and a spent budget refuses both.
  const limit = world.fail(/PracticeKitchen/, wait, Infinity);
  await page.getByRole('combobox', { name: 'Subreddit' }).selectOption('PracticeKitchen');
  await expect(page.getByRole('alert')).toContainText(/The wait ends by \d\d:\d\d/);
  await expect(panel(page)).toContainText('Notes not read');
  limit.times = 0;
  await expect(item(page, 'Asks about pans')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(panel(page)).toContainText('need the “Manage Users” permission');
});

test('at 420 px, under a long history, the whole form is in view and passes axe in both themes', async ({
  page,
  world,
}) => {
  addHistories(world);
  for (let i = 0; i < 40; i++) world.addModNote({ subreddit: SUBREDDIT, user: 'thorny_reply', note: `note ${i}` });
  await page.setViewportSize({ width: 420, height: 760 });
  await page.goto(THREAD);
  for (const theme of ['light', 'dark']) {
    await openPanel(page, 'thorny_reply');
    await expect(item(page, 'Look in on')).toContainText('Expired');
    await expect(button(page, 'Lift mute')).toBeVisible();
    await tick(page, 'Ban').check();
    for (const part of [panel(page), noteBox(page), message(page), save(page)])
      await expect(part).toBeInViewport({ ratio: 0.99 });
    expect(await panel(page).evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(0);
    await expect(panel(page)).toHaveCSS('color-scheme', theme);
    const axe = new AxeBuilder({ page }).include('.sidenote-panel').withTags(['wcag2a', 'wcag2aa']);
    expect((await axe.analyze()).violations).toEqual([]);
    await page.keyboard.press('Escape');
    await page.getByRole('link', { name: 'Theme' }).click();
  }
});
