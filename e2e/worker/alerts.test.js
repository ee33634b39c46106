// A change that no longer holds is always listed. It also alerts, unless a later edit reason announced it.
import { describe, expect, test } from 'vitest';
import { markOf } from '../../src/codec/wiki/reasons';
import { pageOf } from '../reddit/notes.js';
import { ARCHIVE, look, OLD, undoneRows, withNotes } from './moderator.js';
import { add, note, remove, save, useScenes } from './scene.js';
import { pass } from './time.js';

useScenes();

const MINE = note('mine');
const toolbox = (summary) => `"${summary}" via toolbox`;
const sidenote = (summary, marks = markOf(MINE)) => `"${summary}" via Sidenote [0a091e63_5b9cd4e67801_${marks}]`;

/** Each sets up a change of mine, and gives the save that undoes it. */
const UNDOINGS = {
  gone: [add('mine'), (put) => put('usernotes', [OLD])],
  reworded: [add('mine'), (put) => put('usernotes', [OLD, note('other words')])],
  retyped: [add('mine'), (put) => put('usernotes', [OLD, note('mine', { type: 'ban' })])],
  archived: [add('mine'), (put) => [put(ARCHIVE, [MINE]), put('usernotes', [OLD])]],
  'off the mirror': [add('mine'), (put) => put('usernotes', [OLD])],
  back: [remove('mine'), (put) => put('usernotes', [OLD, MINE])],
};

async function alertsAfter(now, reason, meanwhile = () => {}) {
  const [change, undoIt] = UNDOINGS[now];
  const made = withNotes(OLD, ...(change.kind === 'remove' ? [MINE] : []));
  const { world, me } = made;
  if (now === 'off the mirror') made.nxg.migrate();
  await save(me, change);
  undoIt((page, notes) =>
    made.put(page, pageOf(notes), { reason: typeof reason === 'function' ? reason(made) : reason }),
  );
  await meanwhile(made);
  await look(me);
  expect(await undoneRows(me)).toHaveLength(1);
  expect(world.log.filter(({ query }) => query?.v ?? query?.get?.('v')).length).toBeLessThanOrEqual(3);
  return me.problems().length > 0;
}

describe.each([
  ['gone', toolbox('delete note 1700000000000 on user Ann'), toolbox('edit note 3 on user Ann')],
  ['gone', toolbox('deleted all notes for /u/ann'), toolbox('deleted all notes for /u/Bob')],
  ['gone', toolbox('delete note 3 on user Ann'), toolbox('delete note 1600000000000 on user Ann')],
  [
    'gone',
    toolbox('prune: notes before 2024-01-01T00:00:00.000Z'),
    toolbox('prune: notes before 2020-01-01T00:00:00.000Z'),
  ],
  ['gone', toolbox('prune: notes older than 1 year'), toolbox('prune: deleted users')],
  ['gone', sidenote('delete note on user Ann'), sidenote('delete note on user Ann', 'zzz')],
  ['gone', sidenote('create new, delete notes (2) on users Bob, Ann'), sidenote('create new note on user Ann')],
  ['gone', sidenote('delete note (delayed) on user Ann'), sidenote('delete note (repair) on user Ann')],
  ['gone', 'delete note on user Ann via ModBox', null],
  ['reworded', toolbox('edit note 0 on user Ann'), toolbox('create new note on user Ann')],
  ['reworded', sidenote('edit note on user Ann'), toolbox('deleted a note for /u/Ann')],
  ['retyped', sidenote('edit note on user Ann'), sidenote('delete note on user Ann')],
  ['archived', sidenote('move note on user Ann'), sidenote('delete note on user Ann')],
  ['archived', toolbox('archive note 0 on user Ann'), toolbox('archive note 0 on user Bob')],
  ['archived', toolbox('prune: notes before 2024-01-01T00:00:00.000Z'), toolbox('edit note 0 on user Ann')],
  ['off the mirror', toolbox('delete note 1700000000000 on user Ann'), toolbox('create new note on user Ann')],
  ['back', sidenote('create new note on user Ann'), toolbox('create new note on user Ann')],
  ['back', 'restore a note for u/Ann', 'restore a note for u/Bob'],
])('a note that is now %s', (now, announcing, silent) => {
  test(`raises no alert after ${announcing}`, async () => expect(await alertsAfter(now, announcing)).toBe(false));
  test(`alerts after ${silent}`, async () => expect(await alertsAfter(now, silent)).toBe(true));
});

test('a revision with this browser’s own token announces nothing', async () => {
  const ownToken = ({ revisions }) => revisions()[1].reason.replace('create new', 'delete');
  expect(await alertsAfter('gone', ownToken)).toBe(true);
});

test('a deletion that came before my change announces nothing', async () => {
  const { me, put } = withNotes(OLD, MINE);
  put('usernotes', pageOf([OLD]), { reason: toolbox('delete note 1700000000000 on user Ann') });
  await save(me, add('mine'));
  put('usernotes', pageOf([OLD]));
  await look(me);
  expect(me.problems()).toEqual(['overwritten']);
});

test('an announcement is found behind 150 edits of other pages', async () => {
  async function bury({ put }) {
    await pass(5000);
    for (let i = 0; i < 150; i++) put('index', `${i}`);
  }
  expect(await alertsAfter('gone', toolbox('deleted a note for /u/Ann'), bury)).toBe(false);
});
