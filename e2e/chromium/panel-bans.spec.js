// A ban reaches a person and cannot be recalled, so it goes only on the terms that were shown.
import { SUBREDDIT, THREAD } from '../reddit/seed.js';
import { addNote, badges, button, expect, item, noteBox, openPanel, panel, test, textsOf } from './fixtures.js';
import { addNotes, days, message, save, setUpTeam, status, tick, type, visit } from './panel-parts.js';

test('once a ban’s terms are shown, only the moderator changes them', async ({ page, chrome, world, saved }) => {
  setUpTeam(world, ({ banMacros }) => Object.assign(banMacros, { banMessage: 'Banned for {days} days.' }));
  await visit(page, 'quiet_weeder');
  await noteBox(page).fill('rude');
  await type(page, 'Permanent Ban').check();
  await expect(panel(page)).toContainText('The type alone bans nobody');
  await type(page, 'No type').check();
  await tick(page, 'Ban').check();
  await expect(type(page, 'Ban')).toBeChecked();
  await type(page, 'Abuse Warning').check();
  await chrome.signIn(world.signIn('mod_demo'));
  await expect(save(page)).toHaveText('Save and ban for 3 days');

  await days(page).fill('');
  await days(page).press('Enter');
  await expect(page.getByRole('alert')).toContainText('or tick Permanent');
  await tick(page, 'Permanent').check();
  await expect(save(page)).toHaveText('Save and ban permanently');
  await expect(message(page)).toHaveValue('Banned permanently.');
  await days(page).fill('7');
  await days(page).click();
  await page.mouse.wheel(0, 120);
  await expect(panel(page)).toContainText('ending “(banned for 7 days)”');
  await days(page).press('Enter');
  await expect(status(page)).toContainText('is banned for 7 days');
  expect(world.messages).toMatchObject([{ user: 'quiet_weeder', days: 7, text: 'Banned for 7 days.' }]);
  await expect
    .poll(() => saved('quiet_weeder'))
    .toMatchObject([{ text: 'rude (banned for 7 days)', type: 'abusewarn' }]);
});

test('a message belongs to one action on one item, and quotes only the user’s own words', async ({ page, world }) => {
  setUpTeam(world, ({ banMacros }) => Object.assign(banMacros, { banMessage: 'You wrote:\n\n{body}' }));
  addNotes(world, [{ user: 'late_bloomer', text: 'Named by a complainer' }]);
  await visit(page, 'late_bloomer');
  await expect(page.getByRole('checkbox', { name: 'Remove' })).toHaveCount(0);
  await tick(page, 'Ban').check();
  await expect(panel(page)).toContainText('Fill in or remove {body}');
  await page.keyboard.press('Escape');

  await openPanel(page, 'FirstTomato');
  await tick(page, 'Ban').check();
  await days(page).fill('7');
  await message(page).fill('Out for 7 days');
  await days(page).fill('8');
  await expect(panel(page)).toContainText('The message says “7 days”');
  await tick(page, 'Ban').uncheck();
  await tick(page, 'Mute').check();
  await expect(message(page)).toHaveValue('');
  await page.keyboard.press('Escape');
  await badges(page, 'FirstTomato').last().click();
  await tick(page, 'Ban').check();
  await expect(message(page)).toHaveValue(/^You wrote:\n\n> That fits/);
  await page.keyboard.press('Escape');
  await openPanel(page, 'FirstTomato');
  await tick(page, 'Ban').check();
  await expect(message(page)).toHaveValue('Out for 7 days');
  await expect(save(page)).toHaveText('Save and ban for 8 days');
});

test('the form says when it replaces a permanent ban, and asks before it lifts one', async ({ page, world }) => {
  setUpTeam(world);
  await visit(page, 'plant-fact-bot');
  await tick(page, 'Ban').check();
  await expect(panel(page)).toContainText('This replaces the permanent ban');
  await button(page, 'Lift ban').dblclick();
  await expect(save(page)).toHaveText('Save and lift ban');
  await page.keyboard.press('Escape');
  await expect(save(page)).toHaveText('Save');
  expect(world.requests(/friend/)).toEqual([]);
});

test('a ban that failed stays listed with its message, also after the page has gone', async ({
  page,
  world,
  saved,
}) => {
  await visit(page, 'quiet_weeder');
  await tick(page, 'Ban').check();
  await days(page).fill('2');
  await message(page).fill('My own words');
  world.fail(/api\/friend/, '429');
  await addNote(page, 'first');
  await expect(page.getByRole('alert')).toContainText('u/quiet_weeder is not banned');
  await addNote(page, 'second');
  await visit(page, 'CompostSage');
  await expect(page.getByRole('alert')).toContainText('u/quiet_weeder is not banned');
  await expect(page.getByRole('alert').getByText('My own words')).toBeVisible();
  await button(page, 'Dismiss').click();
  await expect(page.getByText('is not banned')).toHaveCount(0);
  await expect.poll(() => textsOf(saved('quiet_weeder'))).toEqual(['first', 'second']);
  expect(world.messages).toEqual([]);
});

test('while the team’s settings are unread, the form guesses nothing and sends no ban', async ({ page, world }) => {
  setUpTeam(world);
  const outage = world.fail(/wiki\/toolbox/, '500', Infinity);
  await page.goto(THREAD);
  await openPanel(page, 'quiet_weeder');
  await expect(panel(page)).toContainText('have not been read yet');
  await expect(page.getByRole('radio')).toHaveCount(1);
  await noteBox(page).fill('rude');
  await tick(page, 'Ban').check();
  await noteBox(page).press('Enter');
  await expect(page.getByRole('alert')).toContainText('have not loaded yet');
  await expect(noteBox(page)).toHaveValue('rude');
  expect(world.messages).toEqual([]);
  outage.times = 0;
  await tick(page, 'Ban').uncheck();
  await tick(page, 'Ban').check();
  await expect(save(page)).toHaveText('Save and ban for 3 days', { timeout: 90_000 });
});

test('one Save removes, notes and bans by the ladder; a teammate finds it under New and lifts it from modmail', async ({
  page,
  launch,
  world,
  saved,
}) => {
  setUpTeam(world);
  const teammate = await launch({ account: 'mod_second' });
  await page.goto('https://www.reddit.com/mod/queue');
  await expect(badges(page, 'SeedSeller99').last()).toHaveText(/Shop link/);
  await badges(page, 'SeedSeller99').last().click();
  await noteBox(page).fill('Third shop link');
  await tick(page, 'Remove comment').check();
  await expect(panel(page)).toContainText('messages nobody');
  await expect(save(page)).toHaveText('Save and remove');
  await type(page, 'Spam Warning').check();
  await tick(page, 'Ban').check();
  await expect(panel(page)).toContainText('Last banned for 1 day');
  await expect(days(page)).toHaveValue('');
  await button(page, 'Next: 3 days').click();
  await button(page, 'Save and ban for 3 days and remove').click();
  await expect(status(page)).toContainText('is banned for 3 days');
  await expect(status(page)).toContainText('removed');
  await expect.poll(() => saved('SeedSeller99')[0].text).toBe('Third shop link (banned for 3 days)');
  expect(world.requests(/api\/remove/)).toHaveLength(1);

  await visit(teammate.page, 'CompostSage');
  await teammate.page.goto(teammate.optionsUrl('new'));
  await expect(item(teammate.page, 'Third shop link')).toBeVisible({ timeout: 90_000 });
  await teammate.page.goto('https://www.reddit.com/mail/all/m1');
  await openPanel(teammate.page, 'SeedSeller99');
  await noteBox(teammate.page).fill('Appeal granted');
  await button(teammate.page, 'Lift ban').click();
  await button(teammate.page, 'Save and lift ban').click();
  await expect
    .poll(() => saved('SeedSeller99')[0])
    .toMatchObject({
      text: 'Appeal granted (ban lifted)',
      moderator: 'mod_second',
      link: expect.stringMatching(/m1$/),
    });
  expect(world.subreddit(SUBREDDIT).banned.has('seedseller99')).toBe(false);
});
