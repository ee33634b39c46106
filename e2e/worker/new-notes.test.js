// The hand-over: what teammates have noted since the moderator last looked.
import { expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Toolbox } from '../team/toolbox.js';
import { withSubreddits } from './counting.js';
import { DAY, HOUR, look, MINUTE, OLD, today } from './moderator.js';
import { add, remove, save, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const label = (item) => (item.kind === 'note' ? item.note.text : `deleted on ${item.users} by ${item.moderator}`);
const count = (client, except = []) => outcome(client.ask('countNewNotes', { except }));

/** Does what the page does. */
async function visit(client, id = crypto.randomUUID()) {
  const list = () => outcome(client.ask('newNotes', { except: [], visit: id }));
  const behind = [];
  for (const { name } of (await list()).subreddits)
    await outcome(client.ask('updateNewNotes', { subreddit: name })).catch(({ problem }) => behind.push(problem.kind));
  const { items, account, seen, omitted } = await list();
  await outcome(client.ask('markSeen', { account, visit: id, seen }));
  const [fresh, earlier] = [true, false].map((wanted) => items.filter(({ isNew }) => isNew === wanted).map(label));
  return { fresh, earlier, behind, omitted };
}

test('teammates’ notes in all subreddits are listed newest first, and count as seen on the next visit', async () => {
  const { world, me, toolbox } = withSubreddits(2);
  toolbox.add({ user: 'Bob', text: 'first' });
  await pass(MINUTE);
  new Toolbox(world, 'mod_toolbox', 'Sub0').add({ user: 'Cy', text: 'second' });
  await save(me, add('mine', today()));
  const id = crypto.randomUUID();
  expect(await visit(me, id)).toMatchObject({ fresh: ['second', 'first'], earlier: [], behind: [] });
  expect((await visit(me, id)).fresh).toEqual(['second', 'first']);
  await pass(2 * DAY);
  toolbox.read().add({ user: 'Di', text: 'third' });
  me.restart();
  expect(await visit(me)).toMatchObject({ fresh: ['third'], earlier: ['second', 'first'] });
});

test('a note that was written before my last look, and reached the wiki after it, is new', async () => {
  const { me, mate } = withSubreddits(1);
  const late = add('late', today({ moderator: mate.name }));
  await pass(HOUR);
  await visit(me);
  await save(mate, late);
  await pass(2 * MINUTE);
  expect((await visit(me)).fresh).toEqual(['late']);
});

test.each([
  ['the classic page', () => {}],
  ['mirrored shards', (nxg) => nxg.migrate({ shards: 2 })],
])('a teammate’s deletion on %s shows once, and mine does not', async (_, setUp) => {
  const { me, mate, nxg } = withSubreddits(1);
  setUp(nxg);
  await visit(me);
  await save(mate, remove('a'));
  await save(me, { kind: 'remove', note: OLD });
  await pass(2 * MINUTE);
  expect((await visit(me)).fresh).toEqual([`deleted on ann by ${mate.name}`]);
});

test('the count comes from the kept pages, leaves out subreddits that are off, and ends with a visit', async () => {
  const { me, toolbox, costOf } = withSubreddits(2);
  toolbox.add({ user: 'Bob', text: 'theirs' }).remove(OLD);
  await look(me);
  expect(await costOf(async () => expect(await count(me)).toEqual({ notes: 1, deletions: 1 }))).toBe(0);
  expect(await count(me, [SUBREDDIT.toLowerCase()])).toEqual({ notes: 0, deletions: 0 });
  await visit(me);
  expect(await count(me)).toEqual({ notes: 0, deletions: 0 });
});

test('with 300 subreddits it stops well short of the reserve, and what it could not read is new later', async () => {
  const { world, me, remaining, subreddits } = withSubreddits(300);
  new Toolbox(world, 'mod_toolbox', subreddits.at(-1)).add({ user: 'Bob', text: 'theirs' });
  const { behind } = await visit(me);
  expect([remaining() >= 30, behind.length > 250, [...new Set(behind)]]).toEqual([true, true, ['rate-limited']]);
  await pass(3 * DAY);
  await outcome(me.ask('updateNewNotes', { subreddit: subreddits.at(-1) }));
  expect((await count(me)).notes).toBe(1);
});

test('a damaged page is reported, not passed off as having nothing new', async () => {
  const { me, put } = withSubreddits(1);
  put('usernotes', '{"ver":6,');
  expect((await visit(me)).behind).toEqual(['damaged']);
});

test('of a bot’s 3,000 notes the newest are listed, the rest counted, and all are then seen', async () => {
  const { me, put } = withSubreddits(1);
  const { time } = today();
  put('usernotes', pageOf(Array.from({ length: 3000 }, (_, i) => ({ ...OLD, moderator: 'bot', time: time - i }))));
  const { fresh, omitted } = await visit(me);
  expect([fresh.length, omitted, (await count(me)).notes]).toEqual([500, 2500, 0]);
});
