import { expect, test } from 'vitest';
import { SUBREDDIT } from '../reddit/seed.js';
import { undo } from './moderator.js';
import { history } from './panel-use.js';
import { add, atEveryStep, note, save, scene, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

const NATIVE = { kind: 'native-add', note: note('hello', { type: 'BAN', link: 'l,abc,def' }) };
const stored = ({ modNotes }) => modNotes.map(({ user_note_data }) => user_note_data);
const ONCE = [{ note: 'hello', label: 'BAN', reddit_id: 't1_def' }];

test.each(['dropped', 'hang', '500', 'lost reply', 'lands, then 503', 'lands, then hangs', 'lands late'])(
  'a native note is posted once through "%s"',
  async (fault) => {
    const { world, me } = scene();
    world.fail(/POST \/api\/mod\/notes/, fault);
    await save(me, NATIVE);
    expect(stored(world)).toEqual(ONCE);
  },
);

test('a native note is posted once wherever the worker dies', () =>
  atEveryStep(async (diesNow) => {
    const { world, me } = scene();
    await save(Object.assign(me, { diesNow }), NATIVE);
    expect(stored(world)).toEqual(ONCE);
  }));

test('the same words, written twice on purpose, are two notes', async () => {
  const { world, me } = scene();
  await save(me, NATIVE, NATIVE);
  expect(stored(world)).toEqual([...ONCE, ...ONCE]);
});

test('wiki notes are saved while that API fails', async () => {
  const { world, me, texts } = scene();
  world.fail(/mod\/notes/, '500', Infinity);
  await outcome(Promise.all([me.submit([NATIVE]), me.submit([add('wiki')])]));
  await pass(10_000);
  expect([texts(), me.problems()]).toEqual([['wiki'], ['unavailable']]);
});

test('a deleted account does not spoil a batch of look-ups', async () => {
  const { world, me } = scene();
  world.users.set('gone', { state: 'deleted' });
  world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', note: 'found' });
  const found = await outcome(me.ask('newestNativeNotes', { subreddit: SUBREDDIT, users: ['Bob', 'gone', 'Ann'] }));
  expect(found).toMatchObject([[], null, [{ text: 'found' }]]);
});

test('an action in place of the newest note is not taken for "no note"', async () => {
  const { world, me } = scene();
  world.recentGivesActions = true;
  world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', note: 'found' });
  world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', type: 'REMOVAL', action: 'removecomment' });
  const newest = () => outcome(me.ask('newestNativeNotes', { subreddit: SUBREDDIT, users: ['Ann', 'Bob'] }));
  expect(await newest()).toEqual([null, []]);
  expect((await history(me)).notes).toMatchObject([{ text: 'found' }]);
  expect(await newest()).toMatchObject([[{ text: 'found' }], []]);
});

test('a page of deleted accounts costs a bounded number of look-ups', async () => {
  const { world, me } = scene();
  const users = Array.from({ length: 200 }, (_, i) => `gone${i}`);
  for (const user of users) world.users.set(user, { state: 'deleted' });
  await outcome(me.ask('newestNativeNotes', { subreddit: SUBREDDIT, users }));
  expect(world.requests(/notes\/recent/).length).toBeLessThanOrEqual(17);
});

test.each([true, false])('a teammate’s deleted note comes back with its author and date (sent: %s)', async (isSent) => {
  const { world, me } = scene();
  world.addModNote({ subreddit: SUBREDDIT, user: 'Ann', note: 'hello', label: 'BAN' }).created_at = 1_700_000_000;
  const [shown] = (await history(me)).notes;
  world.isOffline = !isSent;
  const id = await outcome(me.submit([{ kind: 'native-remove', note: shown, id: shown.nativeId }]));
  await pass(5000);
  world.isOffline = false;
  await undo(me, id);
  const text = isSent ? 'hello (by mod_teammate on 2023-11-14 via Sidenote)' : 'hello';
  expect(stored(world)).toMatchObject([{ note: text, label: 'BAN' }]);
});
