// Notes of one user, second and moderator: which words belong to which note.
import { expect, test } from 'vitest';
import { blockWatches, halfway, look, MAIL, MINUTE, OLD, putBack, THEIRS, withNotes } from './moderator.js';
import { add, edit, move, note, remove, save, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

test('a twin that is reworded while my deletion waits is not offered for deletion', async () => {
  const { me, mate, texts } = withNotes(OLD, note('a'), note('twin'));
  await look(me);
  me.latency = () => 10 * MINUTE;
  await outcome(me.submit([remove('a')]));
  await save(mate, edit('twin', 'reworded'));
  me.latency = () => 20;
  me.kill();
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['old', 'reworded']);
});

test('a note that has gone is offered, though a twin that I never saw has returned', async () => {
  const { me, mate, toolbox, bot, texts } = withNotes(OLD, note('twin'));
  bot.read();
  await save(mate, remove('twin'));
  toolbox.read();
  await save(mate, add('a', { archived: true }));
  await save(me, move('a', false));
  toolbox.add(THEIRS);
  await pass(MINUTE);
  bot.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(texts()).toContain('a');
});

test('NXG’s edit of a note without a link, which only the mirror held, is offered as one note', async () => {
  const { world, me, nxg, texts } = withNotes(OLD);
  nxg.migrate();
  await look(me);
  const goOn = await halfway(world, me, add('a'));
  await pass(MINUTE);
  nxg.read().edit('a', { text: 'b' });
  await goOn();
  await putBack(me);
  expect(texts()).toEqual(['b', 'old']);
});

test('old words that returned, and that I archived unawares, are not missed when they go again', async () => {
  const { me, mate, nxg, toolbox, texts } = withNotes(OLD, note('a'));
  nxg.migrate();
  await look(me);
  toolbox.read();
  me.latency = () => 10 * MINUTE;
  await outcome(me.submit([move('a', true)]));
  await save(mate, move('a', true), edit('a', 'b', { archived: true }));
  nxg.read();
  toolbox.add(THEIRS);
  me.latency = () => 20;
  me.kill();
  await look(me);
  nxg.add({ user: 'Ann', text: 'stale' });
  await look(me);
  expect([me.problems(), texts().includes('b')]).toEqual([[], true]);
});

test('deleting old words that returned leaves the note that Toolbox had hidden, and its twin', async () => {
  const { me, nxg, toolbox, bot, onWiki } = withNotes(OLD, note('twin'));
  nxg.migrate();
  await save(me, add('a'));
  bot.read();
  await save(me, edit('a', 'b'));
  await pass(MINUTE);
  toolbox.read().removeInManager('b');
  await look(me);
  bot.add(THEIRS);
  for (let rounds = 0; rounds < 2; rounds++) await look(me).then(() => putBack(me));
  expect(onWiki()).toEqual(['b (archived)', 'old', 'theirs', 'twin']);
});

test('a note on an archive page that a teammate rewords into a shard is not taken for its twin', async () => {
  const { me, mate, nxg, onWiki } = withNotes(OLD, note('twin'));
  await save(me, add('a'));
  await save(mate, move('a', true));
  nxg.migrate();
  await look(me, mate);
  await save(mate, edit('a', 'b', { archived: true }));
  await look(me);
  expect([me.problems(), onWiki()]).toEqual([[], ['b (archived)', 'old', 'twin']]);
});

test('old words that a teammate tidies off the mirror are not taken to have become their twin’s', async () => {
  const { me, mate, nxg, toolbox, onWiki } = withNotes(OLD, note('twin'));
  nxg.migrate();
  await save(me, add('a'));
  toolbox.read();
  await save(mate, move('a', true));
  toolbox.add(THEIRS);
  await look(me, mate);
  await save(mate, edit('a', 'b', { archived: true }));
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['b (archived)', 'old', 'theirs', 'twin'], []]);
});

test('each wording of a deleted note is offered for deletion, though its twin has gone too', async () => {
  const { me, mate, nxg, toolbox, texts } = withNotes(OLD, note('a'), note('twin'));
  nxg.migrate();
  await look(me, mate);
  await save(me, remove('a'));
  await save(mate, remove('twin'));
  toolbox.read().add(note('a'));
  await look(mate);
  await save(mate, move('a', true));
  toolbox.add(THEIRS);
  await look(mate);
  await save(mate, edit('a', 'b', { archived: true }));
  toolbox.add({ user: 'Di', text: 'stale' });
  for (let rounds = 0; rounds < 2; rounds++) await look(me).then(() => putBack(me));
  expect(texts()).toEqual(['old', 'stale', 'theirs']);
});

test('a twin with a modmail link, which I never saw, is not taken for the note that I deleted', async () => {
  const { me, mate, texts } = withNotes(OLD, note('a'));
  await look(me);
  await save(mate, add('twin', { link: MAIL }));
  await save(me, remove('a'));
  await look(me);
  expect([texts(), me.problems()]).toEqual([['old', 'twin'], []]);
});

test('a deleted note that returns in earlier words is known from its twin by its modmail link', async () => {
  const { me, mate, toolbox, texts } = withNotes(OLD, note('a', { link: MAIL }), note('twin'));
  toolbox.read();
  await save(mate, edit('a', 'b', { link: MAIL }));
  await look(me);
  await save(me, remove('b', { link: MAIL }));
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['old', 'theirs', 'twin']);
});

test('words from before I knew the note, which return beside mine, are known by the link', async () => {
  const link = 'l,abc';
  const { me, nxg, toolbox, onWiki } = withNotes(OLD, note('a', { link }));
  nxg.migrate();
  toolbox.read();
  nxg.edit('a', { text: 'b' }).archive('b');
  await look(me);
  await save(me, edit('b', 'mine', { link, archived: true }));
  toolbox.add(THEIRS);
  await look(me);
  await putBack(me);
  expect(onWiki()).toEqual(['mine (archived)', 'old', 'theirs']);
});

test('my deletion is offered for the new words too, where old ones have returned without their link', async () => {
  const { me, mate, nxg, toolbox, texts } = withNotes(OLD);
  nxg.migrate();
  await save(mate, add('a', { link: MAIL }));
  nxg.read().add(THEIRS);
  await look(me);
  toolbox.read();
  await save(mate, edit('a', 'b', { link: MAIL }));
  toolbox.add({ user: 'Di', text: 'stale' });
  await save(me, remove('a', { link: MAIL }));
  await look(me);
  await putBack(me);
  expect(texts()).toEqual(['old', 'stale', 'theirs']);
});

/** A stale save has returned the words that I replaced, and I have discarded the offer to merge them. */
async function withBothWordingsKept() {
  const made = withNotes(OLD, note('a'));
  const { me, nxg, toolbox } = made;
  nxg.migrate();
  toolbox.read();
  await save(me, edit('a', 'mine'));
  toolbox.add(THEIRS);
  await look(me);
  await outcome(me.ask('discard', { id: me.waiting()[0].id }));
  return made;
}

test('two wordings that I chose to keep are not offered as one again', async () => {
  const { me, onWiki } = await withBothWordingsKept();
  await look(me);
  await putBack(me);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a', 'mine', 'old', 'theirs'], []]);
});

test('the modmail link of a note that I deleted is not given to a twin that I never saw', async () => {
  const { me, mate, nxg, notes } = withNotes(OLD);
  nxg.migrate().switchMirror(false);
  await save(mate, add('a', { link: MAIL }));
  await look(me);
  await save(mate, add('twin'));
  await save(me, remove('a', { link: MAIL }));
  await look(me);
  expect(notes().find(({ text }) => text === 'twin').link).toBe(null);
});

test('the deletion of a wording that I chose to keep beside mine raises no alarm', async () => {
  const { me, mate } = await withBothWordingsKept();
  await look(mate);
  await save(mate, remove('a'));
  await look(me);
  expect(me.problems()).toEqual([]);
});

test('each wording of a deleted note is offered, though one has returned without its link', async () => {
  const { me, mate, nxg, toolbox, bot, texts } = withNotes(OLD);
  nxg.migrate();
  await save(mate, add('a', { link: MAIL }));
  nxg.read().add(THEIRS);
  await look(me);
  for (const tool of [toolbox, bot]) tool.read();
  await save(mate, edit('a', 'b', { link: MAIL }));
  toolbox.add({ user: 'Di', text: 'stale' });
  await save(me, remove('a', { link: MAIL }));
  bot.add({ user: 'Di', text: 'staler' });
  for (const _ of ['a', 'b']) {
    await look(me);
    await putBack(me);
  }
  expect(texts().filter((text) => text.length === 1)).toEqual([]);
});

test.each([true, false])('a note that I reworded is not its reworded twin (checked between: %s)', async (isChecked) => {
  const { me, mate, nxg, notes } = withNotes(OLD);
  nxg.migrate();
  await save(mate, add('a'), add('twin', { link: MAIL }));
  await look(me);
  const mend = blockWatches(me, 'set');
  if (isChecked) mend();
  await save(me, edit('a', 'b'));
  await save(mate, edit('twin', 'reworded', { link: MAIL }));
  await look(me);
  await save(me, move('reworded', true, { link: MAIL }));
  mend();
  await look(me);
  const { link, archived } = notes().find(({ text }) => text === 'b');
  expect([link, Boolean(archived), me.problems()]).toEqual([null, false, []]);
});
