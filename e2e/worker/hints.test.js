import { expect, test } from 'vitest';
import { withBanLength } from '../../src/codec/ban-length';
import { withPin } from '../../src/codec/pins';
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ask, viewOf, withNotes } from './moderator.js';
import { note, remove, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const NOW = 1_700_000_000;
let serial = 0;
const uses = (count, text, more) =>
  Array.from({ length: count }, () => note(text, { user: `user${serial++}`, ...more }));

/** The answer, once the pages are kept. It must cost no request. */
async function fromKeptPages({ me, world }, request, input) {
  await viewOf(me);
  await pass(5000);
  const before = world.log.length;
  const answer = await ask(me, request, input);
  expect(world.log.slice(before)).toEqual([]);
  return answer;
}

test('usual notes come most frequent first, with their usual type, and never one that was used once', async () => {
  const team = withNotes(
    ...uses(1, 'a private remark'),
    ...uses(2, 'Q&amp;A abuse'),
    ...uses(1, 'rule 2', { type: 'ban' }),
    ...uses(3, 'Rule 2', { type: 'spamwarn' }),
  );
  expect(await fromKeptPages(team, 'usualNotes')).toEqual([
    { text: 'Rule 2', type: 'spamwarn' },
    { text: 'Q&A abuse', type: null },
  ]);
});

test('a usual note has no pin and no ban’s length', async () => {
  const texts = [
    withPin('spam'),
    withBanLength('spam', 3),
    withBanLength('', 'permanent'),
    withBanLength('', 'permanent'),
  ];
  const team = withNotes(...texts.flatMap((text) => uses(1, text)));
  expect(await fromKeptPages(team, 'usualNotes')).toEqual([{ text: 'spam', type: null }]);
});

test('what the team writes now comes before what it wrote years ago', async () => {
  const team = withNotes(...uses(50, 'old habit', { time: NOW - 3 * 365 * 86_400 }), ...uses(2, 'new habit'));
  expect((await fromKeptPages(team, 'usualNotes')).map(({ text }) => text)).toEqual(['new habit', 'old habit']);
});

test('usual notes follow the page', async () => {
  const team = withNotes(...uses(2, 'before'));
  await fromKeptPages(team, 'usualNotes');
  team.put('usernotes', pageOf(uses(2, 'after')));
  await outcome(team.me.refresh());
  expect(await fromKeptPages(team, 'usualNotes')).toEqual([{ text: 'after', type: null }]);
});

test('a user is found in others’ notes by their whole name, in any case, and never in their own', async () => {
  const team = withNotes(
    note('alt of /u/Maple_Fox, I think', { user: 'Bob' }),
    note('nothing to do with it', { user: 'Bob', time: NOW - 1 }),
    note('like u/maple_fox2, menu/maple_fox and u/maple_fox-jr', { user: 'Cy' }),
    note('signs as u/maple_fox', { user: 'Maple_Fox' }),
  );
  const found = await fromKeptPages(team, 'notesNaming', { users: ['MAPLE_fox', 'Bob'] });
  expect(found).toMatchObject([[{ user: 'Bob', text: 'alt of /u/Maple_Fox, I think' }], []]);
});

test('a note that is being deleted names nobody', async () => {
  const team = withNotes(note('alt of u/maple_fox'));
  await viewOf(team.me);
  team.world.isOffline = true;
  await outcome(team.me.submit([remove('alt of u/maple_fox')]));
  expect(await ask(team.me, 'notesNaming', { users: ['maple_fox'] })).toEqual([[]]);
});

test('the kept pages say where a user has notes', async () => {
  const team = withNotes(note('a'));
  expect(await fromKeptPages(team, 'whereNoted', { user: 'ANN' })).toEqual({ noted: [SUBREDDIT], kept: [SUBREDDIT] });
  expect(await fromKeptPages(team, 'whereNoted', { user: 'Bob' })).toEqual({ noted: [], kept: [SUBREDDIT] });
});
