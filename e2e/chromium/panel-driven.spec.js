// Drives the form at random, as a hurried hand would, and compares what Reddit got with what was on screen.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { withoutBanLength } from '../../src/codec/ban-length.ts';
import { THREAD } from '../reddit/seed.js';
import { expect, noteBox, openPanel, panel, test } from './fixtures.js';
import { addNotes, days, message, save, setUpTeam, tick } from './panel-parts.js';

const SEED = Number(process.env.SEED ?? 1);
const STEPS = Number(process.env.STEPS ?? 160);
const USERS = ['quiet_weeder', 'CompostSage', 'SeedSeller99'];

/** Runs in the page. Reads only what a moderator can see. */
function readPanel(dialog) {
  const ticked = (name) =>
    [...dialog.querySelectorAll('label:has(:checked)')].some(({ textContent }) => textContent.startsWith(name));
  return {
    user: dialog.querySelector('header a').textContent.slice(2),
    text: dialog.querySelector('[aria-label=Note]').value.trim(),
    type: dialog.querySelector('label:has([type=radio]:checked)').textContent,
    isLinked: ticked('Link to'),
    days: dialog.querySelector('[type=number]')?.value,
    message: dialog.querySelector('[aria-label="Message to the user"]')?.value.trim(),
    button: dialog.querySelector('.primary').textContent,
  };
}

test('whatever is sent is what the button and the fields showed, for the user named at the top', async ({
  page,
  chrome,
  world,
  saved,
}) => {
  test.setTimeout(240_000);
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 20 * STEPS });
  const pick = (list) => list[numbers.pop() % list.length];
  const delays = fc.sample(fc.constantFrom(0, 0, 50, 400), { seed: SEED, numRuns: 97 });

  let labels;
  setUpTeam(world, (toolbox) => {
    toolbox.banMacros.banMessage = 'u/{author} is banned for {days} days.';
    labels = new Map(toolbox.usernoteColors.map(({ key, text }) => [key, text]));
  });
  addNotes(
    world,
    ['ann', 'bob'].map((user) => ({ user, text: 'usual words', type: 'spamwatch', time: 1.79e9 })),
  );
  const before = new Set(saved().map(({ text }) => text));
  before.delete('usual words');
  world.rateLimit.requests = 10_000;
  world.honoursMuteDuration = true;
  world.fail(/./, (perform) => sleep(delays[world.log.length % delays.length]).then(perform), Infinity);

  /** What was on screen at each press of Save or Enter. */
  const pressed = [];
  async function press(how) {
    pressed.push(await panel(page).evaluate(readPanel));
    await how();
  }
  const ifThere = async (locator, act) => (await locator.count()) && act(locator.first());
  const click = (locator) => ifThere(locator, (found) => found[pick(['click', 'click', 'dblclick'])]());
  async function reopen() {
    await page.getByRole('button', { name: 'Close' }).click();
    await openPanel(page, pick(USERS));
    // By then the draft has been read too, so the screen cannot change between a look and a press.
    await expect(page.getByRole('checkbox', { name: 'Remove' })).toBeVisible();
  }

  let serial = 0;
  const write = () => noteBox(page).pressSequentially(`n${++serial}`);
  const moves = [
    write,
    write,
    write,
    () => click(tick(page, 'Ban')),
    () => click(tick(page, 'Ban')),
    () => click(tick(page, 'Mute')),
    () => click(tick(page, 'Permanent')),
    () => click(page.getByRole('checkbox', { name: 'Link to' })),
    () => click(page.getByRole('radio', { name: pick([...labels.values(), 'No type']), exact: true })),
    () => click(panel(page).getByRole('button', { name: /^(Next|\d+ days?$)/ })),
    () => noteBox(page).press(pick(['Alt+ArrowDown', 'Alt+ArrowUp'])),
    () =>
      noteBox(page)
        .fill('us')
        .then(() => page.keyboard.press('ArrowDown'))
        .then(write),
    () => ifThere(days(page), (field) => field.fill(pick(['', '0', '2', '7', '1000']))),
    () => ifThere(days(page), (field) => field.click().then(() => page.mouse.wheel(0, 120))),
    () => ifThere(message(page), (field) => field.fill(`m${++serial}`)),
    () => press(() => click(save(page))),
    () => press(() => noteBox(page).press('Enter')),
    () =>
      press(() =>
        noteBox(page)
          .press('Enter')
          .then(() => page.keyboard.press('Enter')),
      ),
    () => ifThere(days(page), (field) => press(() => field.press('Enter'))),
    () => chrome.signIn(world.signIn('mod_demo')),
    reopen,
  ];

  await page.goto(THREAD);
  await openPanel(page, USERS[0]);
  for (let step = 0; step < STEPS; step++) {
    await pick(moves)();
    // A refused note comes back into the form a moment after its press, so an empty one is not pressed again.
    if (!(await noteBox(page).inputValue())) await write();
  }

  const isSendable = ({ text, button }) => text && !/(ban|mute)($| and)/.test(button);
  const asNote = ({ user, text, type, isLinked }) => ({ user, text, type, isLinked });
  const onWiki = () =>
    USERS.flatMap((user) => saved(user))
      .filter(({ text }) => !before.has(text))
      .map(({ user, text, type, link }) => ({
        user,
        text: withoutBanLength(text),
        type: labels.get(type) ?? 'No type',
        isLinked: link !== null,
      }));
  const inOrder = (notes) => notes.map((note) => JSON.stringify(note)).sort();
  const meant = pressed.filter(isSendable);
  await expect.poll(() => inOrder(onWiki()), { timeout: 60_000 }).toEqual(inOrder(meant.map(asNote)));

  // A ban may be refused, since another has come first, but none goes twice or on other terms.
  const promised = meant.flatMap(({ user, button, days, message }) =>
    [...button.matchAll(/(ban|mute) (?:for (\d+) days?|permanently)/g)].map(([, kind, length = ''], i) => {
      if (i === 0) expect(days).toBe(length);
      return JSON.stringify([user, kind, kind === 'mute' ? Number(length || 3) : length, i === 0 ? message : '']);
    }),
  );
  for (const { user, kind, days, text } of world.messages) {
    const sent = JSON.stringify([user, kind, kind === 'mute' ? days : String(days ?? ''), text]);
    expect(promised).toContain(sent);
    promised.splice(promised.indexOf(sent), 1);
  }
  expect(world.messages.length).toBeGreaterThan(2);
});
