// Toolbox-NXG keeps its notes in shards, and by default mirrors the active ones on `usernotes`.
import { describe, expect, test } from 'vitest';
import { notesIn, pageOf } from '../reddit/notes.js';
import { FIRST_SHARD, MANIFEST, notesInShard, usersInShard } from '../reddit/nxg.js';
import { SUBREDDIT } from '../reddit/seed.js';
import {
  ARCHIVE,
  act,
  afterEachWrite,
  keepInView,
  labels,
  look,
  MINUTE,
  notesShown,
  OLD,
  redoAll,
  seenBy,
  THEIRS,
  undo,
  viewOf,
  withNotes,
} from './moderator.js';
import { add, atEveryStep, edit, move, note, remove, save, scene, useScenes } from './scene.js';
import { outcome } from './time.js';

useScenes();

function migrated(...notes) {
  const made = withNotes(...notes);
  const text = (page) => made.world.text(SUBREDDIT, page);
  made.nxg.migrate();
  return {
    ...made,
    text,
    inShard: () => notesInShard(text(FIRST_SHARD)),
    onMirror: () => notesIn(text('usernotes')),
  };
}

const typed = (notes) =>
  labels(
    notes
      .filter(({ user }) => user === 'Ann')
      .map((each) => ({ ...each, text: `${each.text}${each.type ? `/${each.type}` : ''}` })),
  );

describe.each([
  ['an addition', add('new', { time: 5 }), ['a', 'new']],
  ['an edit of the text', edit('a', 'b'), ['b']],
  ['an edit of the type', { kind: 'edit', note: note('a'), to: note('a', { type: 'ban' }) }, ['a/ban']],
  ['a deletion', remove('a'), []],
  ['archiving', move('a', true), ['a (archived)']],
  ['unarchiving', move('a', false), ['a']],
])('%s', (_, change, result) => {
  const expected = [...result, 'old'];
  const active = expected.filter((label) => !label.includes('archived'));

  function before() {
    const made = migrated(OLD, note('a'));
    if (change.note.archived) made.nxg.archive('a');
    return made;
  }

  /** NXG's save between the two writes takes an unarchived note off the mirror, or puts the old type back on it. */
  async function mendWhatNxgUndid({ me, nxg }) {
    if (change.archived === false) await redoAll(me);
    if (change.to?.type) nxg.read().save();
  }

  async function expectHeld({ me, nxg, inShard, onMirror }) {
    expect([typed(inShard()), typed(onMirror())]).toEqual([expected, active]);
    nxg.read().add({ user: 'Dee', text: 'later' });
    await look(me);
    const found = [typed(inShard()), typed(onMirror()), typed(await notesShown(me)), me.problems()];
    expect(found).toEqual([expected, active, expected, []]);
  }

  test('is made to both pages, and holds through NXG’s next save', async () => {
    const made = before();
    await save(made.me, change);
    await expectHeld(made);
  });

  test('holds when NXG saves between the two writes', async () => {
    const made = before();
    afterEachWrite(made.world, (writes) => writes === 1 && made.nxg.read().add(THEIRS));
    await save(made.me, change);
    await mendWhatNxgUndid(made);
    await expectHeld(made);
    expect(made.onWiki()).toContain('theirs');
  });

  test.each([false, true])('holds wherever the worker dies (NXG saves meanwhile: %s)', (nxgSaves) =>
    atEveryStep(async (diesNow) => {
      const made = before();
      made.me.diesNow = () => {
        const dies = diesNow();
        if (dies && nxgSaves) setTimeout(() => made.nxg.read().add(THEIRS), 500);
        return dies;
      };
      await save(made.me, change);
      made.me.diesNow = () => false;
      if (nxgSaves) await mendWhatNxgUndid(made);
      await expectHeld(made);
    }),
  );
});

test('archiving, then unarchiving, with a save by NXG after each, leaves the note active in both tools', async () => {
  const { me, nxg, inShard, onMirror } = migrated(OLD, note('a'));
  for (const archived of [true, false]) {
    await save(me, move('a', archived));
    nxg.read().add({ user: 'Cy', text: `${archived}` });
  }
  await look(me);
  expect([typed(inShard()), typed(onMirror()), await seenBy(me)]).toEqual(Array(3).fill(['a', 'old']));
});

test('an undone deletion holds, with a save by NXG before and after', async () => {
  const { me, nxg, onWiki } = migrated(OLD, note('a'));
  const id = await act(me, remove('a'));
  nxg.read().save();
  await undo(me, id);
  nxg.read().add(THEIRS);
  await look(me);
  expect([onWiki(), me.problems()]).toEqual([['a', 'old', 'theirs'], []]);
});

test.each([
  ['deleted', (nxg) => nxg.remove('new'), ['old']],
  ['edited', (nxg) => nxg.edit('new', { text: 'newer' }), ['newer', 'old']],
])('a new note that is at once %s in NXG stays so, with no alarm', async (_, change, expected) => {
  const { me, nxg, onWiki } = migrated(OLD);
  await save(me, add('new'));
  change(nxg.read());
  nxg.read().save();
  await look(me);
  expect([onWiki(), await seenBy(me), me.problems()]).toEqual([expected, expected, []]);
});

describe('what Toolbox did to the mirror, and NXG has not yet seen,', () => {
  test('is shown, and is not undone by a save', async () => {
    const { me, nxg, toolbox, onMirror } = migrated(OLD, note('a'));
    toolbox.remove('a').add({ user: 'Ann', text: 'theirs' });
    await look(me);
    await save(me, add('new', { time: 5 }));
    const active = (await notesShown(me)).filter(({ archived }) => !archived);
    nxg.read().save();
    expect([labels(active), labels(onMirror())]).toEqual(Array(2).fill(['new', 'old', 'theirs']));
  });

  test.each([
    ['edited', edit('a', 'b'), ['b', 'old']],
    ['deleted', remove('a'), ['old']],
    ['archived', move('a', true), ['a (archived)', 'old']],
  ])('can be %s', async (_, change, expected) => {
    const { me, nxg, toolbox, inShard } = migrated(OLD);
    toolbox.add(note('a'));
    await save(me, change);
    nxg.read().save();
    expect([labels(inShard()), me.problems()]).toEqual([expected, []]);
  });
});

describe.each([true, false])('with the mirror on: %s,', (isOn) => {
  function inLayout(...notes) {
    const made = migrated(...notes);
    if (!isOn) made.nxg.switchMirror(false);
    return made;
  }
  const archivedIn = async (client) => (await notesShown(client)).filter(({ archived }) => archived);

  test.each([
    ['by hand', (nxg) => nxg.archive('mine'), 'mod_nxg'],
    ['by a type’s rule', (nxg) => nxg.setType({ key: 'spamwatch', autoArchiveDays: 30 }).add(THEIRS), '[auto]'],
  ])('a note that NXG archives %s shows as archived, with who and when, and no alarm', async (_, archive, by) => {
    const { me, nxg } = inLayout(OLD);
    await save(me, add('mine', { type: 'spamwatch' }));
    archive(nxg.read());
    const at = Math.floor(Date.now() / 1000);
    await look(me);
    expect([await archivedIn(me), me.problems()]).toMatchObject([[{ text: 'mine', archivedBy: { by, at } }], []]);
  });

  test('a note archived here tells NXG and teammates who did it, and when', async () => {
    const { me, mate, inShard } = inLayout(OLD, note('a'));
    const at = expect.closeTo(Date.now() / 1000, -2);
    await save(me, move('a', true));
    await look(mate);
    const expected = [{ text: 'a', archivedBy: { by: me.name, at } }];
    expect([inShard().filter(({ archived }) => archived), await archivedIn(mate)]).toMatchObject([expected, expected]);
  });

  test.each([
    ['unarchived', move('a', false), ['a', 'old']],
    ['deleted', remove('a', { archived: true }), ['old']],
  ])('a note on an archive page of the last release shows, and can be %s', async (_, change, expected) => {
    const { me, nxg, put, onWiki } = inLayout(OLD, ...(isOn ? [note('a')] : []));
    put(ARCHIVE, pageOf([note('a')]));
    if (isOn) {
      // That release took the note off the mirror alone, so NXG archived it too.
      put('usernotes', pageOf([OLD]));
      nxg.read().save();
    }
    await look(me);
    expect(await seenBy(me)).toEqual(['a (archived)', 'old']);
    await save(me, change);
    nxg.read().save();
    await look(me);
    expect([onWiki(), await seenBy(me), me.problems()]).toEqual([expected, expected, []]);
  });

  test.each([
    ['l,abc', `/r/${SUBREDDIT}/comments/abc/`],
    ['l,abc,def', `/r/${SUBREDDIT}/comments/abc/-/def/`],
    ['https://mod.reddit.com/mail/all/2abc', 'https://www.reddit.com/mail/perma/2abc'],
  ])('the link %s is stored as NXG spells it, and kept through its save', async (link, stored) => {
    const { me, nxg, text } = inLayout();
    await save(me, add('linked', { link }));
    nxg.read().add(THEIRS);
    await look(me);
    expect(Object.values(usersInShard(text(FIRST_SHARD)).Ann?.notes[0] ?? {})).toContain(stored);
    const shownLink = link.startsWith('l,') ? link : expect.stringMatching(/reddit\.com\/mail\/\w+\/2abc$/);
    expect([await notesShown(me), me.problems()]).toMatchObject([[{ text: 'linked', link: shownLink }], []]);
  });

  test.each(['Frank', 'frank', 'FRANK'])('a note on Frank joins the record %s, with a new index', async (key) => {
    const { me, nxg, text, onWiki } = inLayout(note('a', { user: key }), note('b', { user: key }));
    nxg.remove('b');
    await save(me, add('new', { user: 'Frank' }));
    const [record, ...others] = Object.values(usersInShard(text(FIRST_SHARD)));
    expect([record.nextIndex, record.notes.map(({ index }) => index).sort(), others]).toEqual([3, [0, 2], []]);
    nxg.read().save();
    expect(onWiki()).toEqual(['a', 'new']);
  });

  test('a type that NXG adds shows within a minute', async () => {
    const { me, nxg } = inLayout(OLD);
    await look(me);
    await keepInView(me, MINUTE);
    nxg.setType({ key: 'watch', text: 'Watch', color: 'teal' });
    await keepInView(me, MINUTE);
    expect((await viewOf(me)).types).toContainEqual({ key: 'watch', text: 'Watch', color: 'teal' });
  });
});

test('when NXG turns the mirror off, its next note shows within a minute', async () => {
  const { me, nxg } = migrated(OLD);
  await look(me);
  await keepInView(me, MINUTE);
  nxg.switchMirror(false).add(THEIRS);
  await keepInView(me, MINUTE);
  expect(await seenBy(me, THEIRS.user)).toEqual(['theirs']);
});

test.each([
  ['migrates', () => {}, (nxg) => nxg.migrate()],
  ['turns the mirror on', (nxg) => nxg.switchMirror(false), (nxg) => nxg.switchMirror(true)],
  ['turns the mirror off', (nxg) => nxg.migrate(), (nxg) => nxg.switchMirror(false)],
])('a change holds that is made just after NXG %s', async (_, setUp, change) => {
  const { me, nxg, onWiki } = withNotes(OLD, note('a'));
  setUp(nxg);
  await look(me);
  change(nxg);
  await save(me, edit('a', 'b'));
  nxg.read().save();
  expect([onWiki(), me.problems()]).toEqual([['b', 'old'], []]);
});

describe('types', () => {
  const WATCH = { key: 'watch', text: 'Keep an eye', color: 'teal' };

  async function withCustomType() {
    const made = migrated(note('a', { type: 'watch' }));
    made.put('toolbox', JSON.stringify({ ver: 1, usernoteColors: [WATCH], modMacros: ['kept'] }));
    await look(made.me);
    return { ...made, types: (await viewOf(made.me)).types };
  }

  test('a custom one keeps the label and colour that NXG’s migration left behind', async () => {
    expect((await withCustomType()).types).toContainEqual(WATCH);
  });

  test.each([
    ['watch', { text: 'Watch closely' }],
    ['ban', { color: 'maroon' }],
  ])('an edit of %s reaches both NXG and Toolbox', async (key, fields) => {
    const { me, text, types } = await withCustomType();
    const after = types.map((type) => (type.key === key ? { ...type, ...fields } : type));
    await save(me, { kind: 'types', before: types, after });
    const [manifest, toolbox] = [MANIFEST, 'toolbox'].map((page) => JSON.parse(text(page)));
    for (const list of [manifest.types, toolbox.usernoteColors, (await viewOf(me)).types])
      expect(list).toContainEqual(expect.objectContaining({ key, ...fields }));
    expect([manifest.types.find((type) => type.key === 'ban').banDuration, toolbox.modMacros]).toEqual([7, ['kept']]);
  });

  test('a manifest that Sidenote creates offers bans as NXG’s own does', async () => {
    const { world, me, put } = scene();
    put('toolbox-nxg', '{"Toolbox.Utils.compatibilityWrites":false}');
    await save(me, add('first'));
    const offers = JSON.parse(world.text(SUBREDDIT, MANIFEST)).types.filter((type) => 'banDuration' in type);
    expect(offers).toMatchObject([
      { key: 'ban', banDuration: 7 },
      { key: 'permban', banDuration: 0 },
    ]);
  });
});

test('badges fill from the mirror alone', async () => {
  const { world, me } = migrated(OLD);
  world.fail(/toolbox/, 'hang', Infinity);
  const asked = Date.now();
  const { notes } = await outcome(me.ask('notes', { subreddit: SUBREDDIT, users: ['Ann'] }));
  expect([labels(notes[0]), Date.now() - asked < 5000]).toEqual([['old'], true]);
});
