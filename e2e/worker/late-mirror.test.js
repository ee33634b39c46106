// With the mirror on, a change can find that the two pages have moved on without it.
import { expect, test, vi } from 'vitest';
import { MANIFEST } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { Nxg } from '../team/nxg.js';
import {
  act,
  afterEachWrite,
  BOBS,
  blockWatches,
  halfway,
  look,
  MAIL,
  MINUTE,
  notesShown,
  OLD,
  putBack,
  THEIRS,
  undo,
  withA,
  withNotes,
} from './moderator.js';
import { add, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

useScenes();

test('a deletion that began on a mirror which I never saw on raises no alarm', async () => {
  const { world, me, mate, nxg, texts } = withNotes(OLD);
  nxg.migrate().switchMirror(false);
  await save(me, add('a'));
  await look(me);
  nxg.switchMirror(true);
  await look(mate);
  const goOn = await halfway(world, mate, remove('a'));
  await pass(MINUTE);
  nxg.switchMirror(false);
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['old'], []]);
});

test('an edit that NXG’s archiving overtakes never takes the note’s last copy', async () => {
  const { world, me, nxg, onWiki } = withA();
  nxg.migrate();
  await look(me);
  Object.assign(nxg, { pausesBeforeMirror: true }).archive('a');
  const goOn = await halfway(world, me, edit('a', 'b'));
  nxg.writeMirror();
  const counts = new Set();
  afterEachWrite(world, () => counts.add(onWiki().length));
  await goOn();
  await look(me);
  await putBack(me);
  expect([[...counts], onWiki()]).toEqual([[3], ['b (archived)', 'bob', 'old']]);
});

test('a put-back does not revive a note that returned, and was deleted in Toolbox, while it waited', async () => {
  const { world, me, nxg, toolbox, onWiki } = withNotes(OLD);
  nxg.migrate();
  await save(me, add('a'));
  const later = new Nxg(world).read();
  nxg.add(THEIRS);
  await look(me);
  later.add({ user: 'Di', text: 'later' });
  toolbox.read().remove('a');
  await putBack(me);
  await look(me);
  expect(onWiki()).toContain('a (archived)');
});

test('Undo of an unarchiving that has been overwritten ends the wish for it', async () => {
  const { me, nxg, toolbox, onWiki } = withA();
  nxg.migrate();
  toolbox.read().remove('a');
  nxg.switchMirror(false);
  await look(me);
  nxg.read();
  const id = await act(me, move('a', false));
  nxg.add(THEIRS);
  await undo(me, id);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob', 'old', 'theirs'], []]);
});

test('my words are offered, though a teammate then edits another wording into the words that I replaced', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  toolbox.read();
  await save(mate, edit('a', 'rival'));
  toolbox.add(THEIRS);
  await look(me);
  const copy = new Nxg(nxg.world).read();
  await save(me, edit('a', 'mine'));
  await outcome(mate.submit([edit('rival', 'a', { archived: true })]));
  await pass(10_000);
  copy.add({ user: 'Di', text: 'stale' });
  await look(me);
  expect(JSON.stringify(me.waiting())).toContain('"mine"');
});

/** NXG has dropped my note's link, a teammate has reworded it, and a stale save has undone that. I have not looked yet. */
async function withLinkDropped() {
  const made = withNotes(OLD);
  const { world, me, mate, nxg } = made;
  nxg.migrate();
  await look(me);
  const goOn = await halfway(world, me, add('a', { link: MAIL }));
  nxg.read().add(THEIRS);
  await look(mate);
  await save(mate, edit('a', 'b'));
  const unblock = blockWatches(me, 'get');
  await goOn();
  nxg.add({ user: 'Ann', text: 'stale' });
  return { ...made, unblock };
}

test('a modmail link is put back on my own words, when a stale save has returned those', async () => {
  const { me, notes, unblock } = await withLinkDropped();
  unblock();
  await look(me);
  expect(notes().find(({ text }) => text === 'a').link).toMatch(/abc$/);
});

test('a modmail link that NXG dropped is put back, though a teammate’s rewording came and went', async () => {
  const { me, notes, unblock } = await withLinkDropped();
  // My addition is not looked at before my archiving has been made.
  await look(me);
  await save(me, move('a', true));
  unblock();
  await look(me);
  expect(notes().find(({ text }) => text === 'a').link).toMatch(/abc$/);
});

test('my edit of an archived note is still watched after Toolbox deletes a stray copy from the mirror', async () => {
  const { me, nxg, toolbox, bot, onWiki } = withA();
  nxg.migrate();
  bot.read();
  await save(me, move('a', true));
  await look(me);
  bot.add(THEIRS);
  toolbox.read().remove('a');
  nxg.read();
  await save(me, edit('a', 'b', { archived: true }));
  nxg.add({ user: 'Ann', text: 'stale' });
  await look(me);
  await putBack(me);
  expect(onWiki()).toContain('b (archived)');
});

test('my words are offered after NXG’s edit of an old copy, though it took a later note from the mirror', async () => {
  const { me, mate, nxg, toolbox } = withA();
  nxg.migrate().archive('a');
  await look(me);
  await save(me, edit('a', 'mine', { archived: true }));
  await save(mate, edit('bob', 'reworded', { user: BOBS.user, time: BOBS.time }));
  await pass(MINUTE);
  toolbox.read().add(THEIRS);
  await pass(MINUTE);
  nxg.edit('a', { text: 'stale' });
  await look(me);
  expect(me.waiting()).toMatchObject([{ problem: { kind: 'gone' }, changes: [{ note: { text: 'mine' } }] }]);
});

test('old words that return beside a note which Toolbox has deleted are only offered for deletion', async () => {
  const { world, me, nxg, toolbox, onWiki } = withA();
  nxg.migrate();
  await look(me);
  const goOn = await halfway(world, me, edit('a', 'b'));
  nxg.read().add(THEIRS);
  toolbox.read().remove('b');
  nxg.read();
  await goOn();
  nxg.add({ user: 'Ann', text: 'stale' });
  await look(me);
  expect(me.problems()).toEqual(['returned']);
  await putBack(me);
  expect(onWiki()).toEqual(['b (archived)', 'bob', 'old', 'stale', 'theirs']);
});

test('an unarchiving does not ask again where only the team’s rule has archived the note anew', async () => {
  const { me, nxg, onWiki } = withNotes(note('a', { type: 'botban' }));
  nxg.migrate().switchMirror(false).setType({ key: 'botban', autoArchiveDays: 1 }).read().add(THEIRS);
  await look(me);
  const [shown] = await notesShown(me);
  await pass(MINUTE);
  nxg.read().unarchive('a').add({ user: 'Di', text: 'later' });
  await look(me);
  await save(me, { kind: 'move', note: shown, archived: false });
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'later', 'theirs'], []]);
});

test('my note does not get the index by which NXG knows a note that only the mirror holds', async () => {
  const { me, nxg, toolbox, texts } = withNotes(OLD);
  nxg.migrate();
  toolbox.read().add({ user: 'Ann', text: 'theirs' });
  nxg.read();
  await save(me, add('mine'));
  nxg.remove('theirs');
  await look(me);
  await putBack(me);
  expect(texts()).toContain('mine');
});

test('a deletion in Toolbox raises no alarm, though I read the shard after it and the mirror before', async () => {
  const { world, me, nxg, toolbox } = withNotes(OLD);
  world.hasSubredditRevisions = false;
  nxg.migrate();
  await save(me, add('a'));
  await look(me);
  const lateRead = (perform) => {
    toolbox.read().remove('a');
    nxg.read().add(THEIRS);
    return perform();
  };
  world.fail(/revisions\/toolbox-nxg\/usernotes\/s/, lateRead);
  const stored = vi.spyOn(me.disk, 'set');
  await look(me);
  expect(stored.mock.calls.filter(([key]) => key.startsWith('unsent/'))).toEqual([]);
});

test('old words that a teammate gave a type between my edit’s two writes are not left beside mine', async () => {
  const { world, me, mate, nxg, onWiki } = withA();
  nxg.migrate();
  await look(me, mate);
  const goOn = await halfway(world, me, edit('a', 'b'));
  await pass(MINUTE);
  await outcome(mate.refresh());
  await save(mate, retype('a', 'gooduser'));
  await goOn();
  await putBack(me);
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['b', 'bob', 'old']);
});

test('an archiving that a teammate’s write undid in the shard is signed again', async () => {
  const { world, me, mate, nxg, notes } = withA();
  nxg.migrate().archive('old');
  await look(me, mate);
  world.commitMs = 100;
  const beside = delay(30).then(() => mate.submit([remove('old', { time: OLD.time, archived: true })]));
  await outcome(Promise.all([me.submit([move('a', true)]), beside]));
  await look(me, mate);
  await look(me, mate);
  expect(notes().find(({ text }) => text === 'a').archivedBy.by).toBe(me.name);
});

test('a teammate’s new words and type raise no alarm, though the mirror had got an old type back', async () => {
  const { world, me, mate, nxg, toolbox } = withA();
  nxg.migrate();
  toolbox.read();
  await save(me, retype('a', 'gooduser'));
  await look(me);
  toolbox.add(THEIRS);
  await look(mate);
  const change = { kind: 'edit', note: note('a', { type: 'gooduser' }), to: note('b', { type: 'spamwatch' }) };
  const goOn = await halfway(world, mate, change);
  await pass(MINUTE);
  toolbox.read().add({ user: 'Di', text: 'later' });
  await goOn();
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('my type is offered when a teammate’s write drops it from the shard, and they then reword the note', async () => {
  const { world, me, mate, nxg, notes } = withA();
  nxg.migrate();
  const shard = `${MANIFEST}/s1-00000000`;
  const base = world.page(SUBREDDIT, shard).revisions.at(-1);
  await save(me, retype('a', 'gooduser'));
  const reason = `"edit note on user Bob" via Sidenote [${base.id.slice(0, 8)}_abc]`;
  world.put(SUBREDDIT, shard, base.text, { author: mate.name, reason });
  await save(mate, edit('a', 'b'));
  await look(me);
  await putBack(me);
  expect(notes().find(({ text }) => text === 'b').type).toBe('gooduser');
});

test('an unarchiving that had reached both pages does not undo a deletion made while it waited', async () => {
  const { world, me, nxg, toolbox, onWiki } = withA();
  nxg.migrate().archive('a');
  await look(me);
  const goOn = await halfway(world, me, move('a', false), 1);
  await pass(MINUTE);
  toolbox.read().remove('a');
  await goOn();
  expect([onWiki(), me.problems()]).toEqual([['a (archived)', 'bob', 'old'], []]);
});
