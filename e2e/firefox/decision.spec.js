import { addHistories } from '../reddit/histories.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { expect, findTab, openPanel, panelText, signIn, test } from './fixtures.js';

const inPanel = async (page, selector) => {
  const find = () => page.$(`.sidenote-panel >>> ${selector}`);
  await expect.poll(find).not.toBeNull();
  return find();
};
const click = async (page, selector) => (await inPanel(page, selector)).click();
const shows = (page, words) => expect.poll(() => panelText(page)).toMatch(words);

test('one Save removes, notes and bans by the ladder; a teammate finds it under New and lifts it from modmail', async ({
  launch,
  world,
  saved,
}) => {
  addHistories(world);
  world.fail(/api\/friend/, 'lost reply');
  const page = await signIn(await (await launch()).newPage());
  await page.goto('https://www.reddit.com/mod/queue');
  await (await page.waitForSelector('shreddit-comment button[aria-label^="Usernotes for u/SeedSeller99: 3"]')).click();
  await shows(page, /3 notes · 3 removals · banned once.*Reminder/);
  await page.keyboard.type('Third shop link');
  await click(page, '::-p-text(Remove comment)');
  await click(page, '.ticks label:nth-child(2)');
  const message = await inPanel(page, '.terms textarea');
  expect(await message.evaluate(({ value }) => value)).toMatch(/^Hello u\/SeedSeller99/);

  // Firefox lets words into a number field, which then reads as empty.
  await click(page, '[type=number]');
  await page.keyboard.type('x\n');
  await shows(page, /1 to 999/);
  await click(page, '::-p-text(Next: 3 days)');
  await shows(page, /Save and ban for 3 days and remove/);
  await click(page, '.primary');
  await shows(page, /is saved.*u\/SeedSeller99 is banned for 3 days/);
  expect(saved('SeedSeller99')[0]).toMatchObject({ text: 'Third shop link (banned for 3 days)', link: 'l,p1,c2' });
  expect(world.messages).toMatchObject([{ user: 'SeedSeller99', days: 3, text: expect.stringMatching(/^Hello/) }]);
  await expect.poll(() => world.requests(/api\/remove/)).toHaveLength(1);

  const second = await launch();
  const teammate = await signIn(await second.newPage(), 'mod_second');
  await teammate.goto('https://www.reddit.com/mail/all/m1');
  await openPanel(teammate, 'SeedSeller99');
  const options = await findTab(second, 'moz-extension:');
  await options.bringToFront();
  await options.evaluate(() => location.assign('#/new'));
  await expect.poll(() => options.evaluate(() => document.body.textContent)).toContain('Third shop link');

  await teammate.bringToFront();
  await click(teammate, 'textarea');
  await teammate.keyboard.type('Appeal granted');
  await click(teammate, '::-p-text(Lift ban)');
  await shows(teammate, /Save and lift ban/);
  await teammate.keyboard.press('Enter');
  await expect.poll(() => saved('SeedSeller99')[0].text).toBe('Appeal granted (ban lifted)');
  expect(world.subreddit(SUBREDDIT).banned.has('seedseller99')).toBe(false);
});
