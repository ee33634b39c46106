// A change that stops halfway leaves a copy behind, which another tool's deletion cannot see.
import { expect, test } from 'vitest';
import { pageOf } from '../reddit/notes.js';
import { Toolbox } from '../team/toolbox.js';
import { ARCHIVE, afterEachWrite, BOBS, halfway, look, OLD, withA } from './moderator.js';
import { edit, move, note, remove, save, settle, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

async function withArchivePage() {
  const made = withA();
  await save(made.me, move('bob', true, BOBS));
  await look(made.me, made.mate);
  return made;
}

test('a deletion in Toolbox takes the archived copy that my unarchiving had left', async () => {
  const { world, me, toolbox, texts } = await withArchivePage();
  await save(me, move('a', true));
  const goOn = await halfway(world, me, move('a', false));
  await pass(30_000);
  toolbox.read().remove('a');
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['bob', 'old'], []]);
});

test('I am told that a note which I go on to edit had been deleted', async () => {
  const { world, me, toolbox, texts } = await withArchivePage();
  const goOn = await halfway(world, me, move('a', true));
  await outcome(me.submit([edit('a', 'b')]));
  toolbox.read().remove('a');
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['b', 'bob', 'old'], ['returned']]);
});

test('a note whose last copy a bot took is not put back unasked, though a race had taken the other', async () => {
  const { world, me, mate, bot, put, revisions, texts } = await withArchivePage();
  // On a busy page, a save without a reason may be an old copy.
  for (const text of ['old', 'old'])
    bot
      .read()
      .remove(text)
      .add({ ...OLD, text });
  const base = revisions(ARCHIVE).at(-1).id.slice(0, 8);
  const goOn = await halfway(world, me, move('a', true));
  put(ARCHIVE, pageOf([BOBS]), { author: mate.name, reason: `"move note on user Bob" via Sidenote [${base}_abc]` });
  await pass(30_000);
  bot.read().remove('a');
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['bob', 'old'], ['overwritten']]);
});

test('a repair that drops a wording never shares its reason with a deletion', async () => {
  const { me, revisions, texts } = withA(note('b'));
  await look(me);
  const changes = [edit('a', 'b'), remove('bob', BOBS)];
  await outcome(
    me.outbox.add({ id: 'x', account: me.name, jar: '0', subreddit: me.subreddit, changes, kind: 'repair' }),
  );
  me.restart();
  await settle(me);
  const summaries = revisions('usernotes').map(({ reason }) => reason?.split(' note')[0]);
  expect([texts(), summaries.slice(1)]).toEqual([
    ['b', 'old'],
    ['"edit', '"delete'],
  ]);
});

test('my edit is offered as a new note, if the deleted note that it was made on has gone again', async () => {
  const { world, me, put, texts } = await withArchivePage();
  const goOn = await halfway(world, me, move('a', true));
  await outcome(me.submit([edit('a', 'b')]));
  new Toolbox(world).read().remove('a');
  afterEachWrite(world, () => put(ARCHIVE, pageOf([BOBS])));
  await goOn();
  await look(me);
  expect([texts(), me.problems()]).toEqual([['bob', 'old'], ['gone']]);
});
