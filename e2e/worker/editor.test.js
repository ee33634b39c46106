// With Reddit's API closed, changes reach the wiki through Reddit's own editor.
import { describe, expect, test } from 'vitest';
import { editorAddress } from '../../src/problems';
import { notesIn, pageOf } from '../reddit/notes.js';
import { migrate } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, HOUR, MINUTE, OLD, seenBy, THEIRS, withA } from './moderator.js';
import { add, edit, move, note, remove, retype, save, useScenes } from './scene.js';
import { outcome, pass } from './time.js';

useScenes();

/** A team whose moderator has saved once, after which the API has closed. */
async function closed({ before, hasSaved = true } = {}) {
  const made = withA();
  const { world, me } = made;
  await before?.(made);
  await outcome(me.refresh());
  if (hasSaved) await save(me, add('first', { user: 'Dee' }));
  world.isApiClosed = true;

  async function send(request, input, url = editorAddress(SUBREDDIT)) {
    const message = { request, input: { subreddit: SUBREDDIT, account: me.name, ...input } };
    const reply = await outcome(me.life.worker.then((worker) => worker.answer(message, { jar: '0', url })));
    return reply.value ?? reply;
  }

  async function openEditor(more) {
    const { text = '', id = '' } = made.revisions().at(-1) ?? {};
    const input = { served: { text, revision: id }, ...more };
    const editor = {
      state: await send('editorOpened', input),
      async fill() {
        editor.state = await send('fillEditor', input);
        return editor;
      },
      save() {
        const { text, reason } = editor.state.filled;
        expect(made.revisions().at(-1).id).toBe(id);
        made.put('usernotes', text, { author: me.name, reason });
      },
    };
    return editor;
  }

  async function make(...changes) {
    const ids = [];
    for (const change of changes) ids.push(await outcome(me.submit([change].flat())));
    await pass(10_000);
    return ids;
  }

  async function saveThroughEditor() {
    (await (await openEditor()).fill()).save();
    await pass(5000);
  }

  const annsOnPage = () =>
    notesIn(world.text(SUBREDDIT))
      .filter(({ user }) => user === 'Ann')
      .map(({ text }) => text)
      .sort();
  return { ...made, send, openEditor, make, saveThroughEditor, annsOnPage };
}

test('a note lands once, on top of a teammate’s, and is sent only when a served page holds it', async () => {
  const { me, toolbox, make, openEditor, texts, revisions } = await closed();
  await make(add('mine'));
  toolbox.add(THEIRS);
  const editor = await openEditor();
  expect(await seenBy(me, THEIRS.user)).toEqual(['theirs']);
  await (await editor.fill()).fill();
  expect((await openEditor()).state.waiting).toBe(1);
  editor.save();
  me.restart();
  await pass(MINUTE);
  expect(me.problems()).toEqual(['closed']);

  expect((await openEditor()).state).toEqual({ waiting: 0, message: '1 change of yours is on the wiki now.' });
  expect([texts(), me.problems()]).toEqual([['a', 'bob', 'first', 'mine', 'old', 'theirs'], []]);
  expect(revisions().at(-1).reason).toMatch(/^"create new note on user Ann" via Sidenote \[/);
});

test('a note that was filled in but never saved still waits when the page has moved on', async () => {
  const { toolbox, make, openEditor, saveThroughEditor, annsOnPage } = await closed();
  await make(add('mine'));
  await (await openEditor()).fill();
  toolbox.add(THEIRS);
  expect((await openEditor()).state.waiting).toBe(1);
  await saveThroughEditor();
  expect(annsOnPage()).toEqual(['a', 'mine', 'old']);
});

test.each([
  ['an edit and a deletion', [edit('a', 'b'), remove('old', OLD)], ['b']],
  ['a new note that is then edited', [add('x'), edit('x', 'y')], ['a', 'old', 'y']],
  ['a new type', [retype('a', 'ban')], ['a', 'old']],
])('%s go in together, and are not offered again', async (_, changes, expected) => {
  const { me, toolbox, make, openEditor, saveThroughEditor, annsOnPage } = await closed();
  await make(...changes);
  await (await openEditor()).fill();
  toolbox.add(THEIRS);
  expect((await openEditor()).state.waiting).toBe(changes.length);
  await saveThroughEditor();
  await openEditor();
  expect([annsOnPage(), me.problems()]).toEqual([expected, []]);
});

test('a note that the editor saved is not doubled when the API comes back', async () => {
  const { world, me, make, saveThroughEditor, revisions } = await closed();
  await make(add('mine'));
  await saveThroughEditor();
  const count = revisions().length;
  world.isApiClosed = false;
  await pass(HOUR);
  expect([revisions().length, me.problems()]).toEqual([count, []]);
});

test('a note that is discarded after the editor saved it is taken back', async () => {
  const { me, make, openEditor, saveThroughEditor, annsOnPage } = await closed();
  const [id] = await make(add('mine'));
  await saveThroughEditor();
  await outcome(me.ask('discard', { id }));
  await saveThroughEditor();
  await openEditor();
  expect([annsOnPage(), me.outbox.entries]).toEqual([['a', 'old'], []]);
});

test('what needs another page is left out, with the later changes to its note', async () => {
  const before = ({ put }) => put(ARCHIVE, pageOf([note('stored', { time: 5 })]));
  const { me, make, openEditor, annsOnPage } = await closed({ before });
  const stored = { time: 5, archived: true };
  await make(remove('stored', stored), move('a', true), edit('a', 'b'), add('mine', { time: 9 }));
  const editor = await (await openEditor()).fill();
  expect(editor.state.message).toMatch(/Filled in 1 change.*3 changes cannot go in/);
  editor.save();
  await openEditor();
  expect([annsOnPage(), me.waiting().length]).toEqual([['a', 'mine', 'old'], 3]);
});

test('an edit of a note that a teammate has deleted keeps waiting, with its text', async () => {
  const { me, put, make, openEditor } = await closed();
  await make(edit('a', 'b'));
  put('usernotes', pageOf([OLD]));
  const { state } = await (await openEditor()).fill();
  expect([state.filled, state.isRefusal, me.waiting().length]).toEqual([undefined, true, 1]);
});

test('with NXG’s mirror on, only additions go in', async () => {
  const before = ({ world }) => migrate(world, SUBREDDIT, notesIn(world.text(SUBREDDIT)), { isMirrored: true });
  const { me, make, openEditor, saveThroughEditor, annsOnPage, onWiki } = await closed({ before });
  await make(remove('old', OLD), add('mine', { time: 9 }));
  await saveThroughEditor();
  await openEditor();
  expect(annsOnPage()).toEqual(['a', 'mine', 'old']);
  expect(onWiki()).toEqual(['a', 'bob', 'first', 'mine', 'old']);
  expect(me.waiting().map(({ changes }) => changes[0].kind)).toEqual(['remove']);
});

describe('nothing is filled in, and the cause is given, for', () => {
  const mirrorOff = ({ world }) => migrate(world, SUBREDDIT, [OLD]);
  const strangers = ({ me }) => Object.assign(me.outbox.entries[0], { account: 'mod_second' });

  test.each([
    ['a damaged page', { spoil: ({ put }) => put('usernotes', '{"ver":6,') }, 'damaged'],
    ['a blanked page', { spoil: ({ put }) => put('usernotes', '') }, 'damaged'],
    ['an unknown version', { spoil: ({ put }) => put('usernotes', '{"ver":9}') }, 'format'],
    ['a missing page', { spoil: ({ world }) => world.removePage(SUBREDDIT) }, 'missing'],
    ['another account’s changes', { spoil: strangers }, 'u/mod_second'],
    ['a page that was opened as another account', { input: { account: 'mod_second' } }, 'another account'],
    ['a page never seen to be moderator-only', { hasSaved: false }, 'moderator-only'],
    ['a team whose mirror is off', { before: mirrorOff }, 'mirror off'],
    ['a form that may be out of date', { input: { served: undefined } }, 'afresh'],
  ])('%s', async (_, { spoil, input, ...options }, cause) => {
    const made = await closed(options);
    await made.make(remove('old', OLD), add('mine'));
    if (spoil === strangers) await made.me.outbox.remove(made.me.outbox.entries[1]);
    spoil?.(made);
    const count = made.me.waiting().length;
    const editor = await made.openEditor(input);
    const refusal = { waiting: count, isRefusal: true, message: expect.stringContaining(cause) };
    expect([editor.state, (await editor.fill()).state]).toEqual([refusal, refusal]);
    expect(made.me.waiting()).toHaveLength(count);
  });
});

test('a page that the check saw to be moderator-only can be filled', async () => {
  const before = ({ me }) => outcome(me.ask('check', {}));
  const { make, saveThroughEditor, annsOnPage } = await closed({ before, hasSaved: false });
  await make(add('mine'));
  await saveThroughEditor();
  expect(annsOnPage()).toContain('mine');
});

test('only the editor’s own tab can hand over a page', async () => {
  const { me, send } = await closed();
  const served = { text: pageOf([note('made up')]), revision: 'x' };
  for (const url of [`https://www.reddit.com/r/${SUBREDDIT}/`, editorAddress('Other')]) {
    expect(await send('editorOpened', { served }, url)).toMatchObject({ problem: { kind: 'invalid' } });
  }
  expect(await seenBy(me)).toEqual(['a', 'old']);
});
