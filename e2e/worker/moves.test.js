import { deflate } from 'pako';
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pageOf, unpack } from '../reddit/notes.js';
import { ARCHIVE, BOBS, halfway, look, MINUTE, redoAll, withA } from './moderator.js';
import { add, atEveryStep, edit, move, note, remove, save, scene, settle, shownTo, useScenes } from './scene.js';
import { delay, outcome, pass } from './time.js';

useScenes();

const places = ({ notes }) =>
  notes()
    .map(({ text, page }) => `${text} on ${page}`)
    .sort();

function withNote(isArchived) {
  const made = scene();
  made.put('usernotes', pageOf(isArchived ? [] : [note('a')]));
  if (isArchived) made.put(ARCHIVE, pageOf([note('a')]));
  return made;
}

describe.each([
  ['archiving', true],
  ['moving back', false],
])('%s', (_, archived) => {
  const target = archived ? ARCHIVE : 'usernotes';

  test('can stop anywhere: a teammate sees the note once, and it ends on one page', () =>
    atEveryStep(async (diesNow) => {
      const made = withNote(!archived);
      let seenByMate;
      made.me.diesNow = () => {
        const dies = diesNow();
        if (dies) seenByMate = made.mate.refresh().then(() => made.mate.view('Ann'));
        return dies;
      };
      await save(made.me, move('a', archived));
      if (seenByMate) expect((await outcome(seenByMate)).notes[0]).toHaveLength(1);
      expect(places(made)).toEqual([`a on ${target}`]);
    }));

  /** Runs a teammate's change at every moment around our move. */
  async function race(change, check) {
    for (let gap = -800; gap < 2400; gap += 80) {
      const made = withNote(!archived);
      const { me, mate } = made;
      await outcome(Promise.all([me.view(), mate.view()]));
      const at = (ms, client, each) => delay(Math.max(0, ms)).then(() => client.submit([each]));
      await outcome(Promise.all([at(-gap, me, move('a', archived)), at(gap, mate, change)]));
      await settle(me, mate);
      await check(made, `${gap} ms apart`);
    }
  }

  /** The race may leave a copy too many. The teammate's change is then listed, and one click settles it. */
  const endsAs = (expected) => async (made, when) => {
    if (`${made.texts()}` !== `${expected}`) await redoAll(made.mate);
    expect(made.texts(), when).toEqual(expected);
  };

  test('while a teammate does the same', () =>
    race(move('a', archived), (made, when) =>
      expect([places(made), made.me.problems(), made.mate.problems()], when).toEqual([[`a on ${target}`], [], []]),
    ));
  test('while a teammate moves it the other way', () =>
    race(move('a', !archived), async ({ me }, when) => {
      await outcome(me.refresh());
      expect(await shownTo(me), when).toEqual(['a']);
    }));
  test('while a teammate edits it', () => race(edit('a', 'b'), endsAs(['b'])));
  test('while a teammate deletes it', () => race(remove('a'), endsAs([])));
});

describe('a note is never on neither page,', () => {
  async function withArchivePage() {
    const made = withA();
    await save(made.me, move('bob', true, BOBS));
    await look(made.me, made.mate);
    return made;
  }

  test('though its copy was taken away while the second write waited', async () => {
    const { world, me, put, onWiki } = await withArchivePage();
    const goOn = await halfway(world, me, move('a', true));
    put(ARCHIVE, pageOf([BOBS]));
    await goOn();
    expect([onWiki(), me.problems()]).toEqual([['a', 'bob (archived)', 'old'], ['overwritten']]);
  });

  test('though a teammate archives it anew while my unarchiving waits to clear the archive', async () => {
    const { world, me, mate, onWiki } = await withArchivePage();
    await save(me, move('a', true));
    const goOn = await halfway(world, me, move('a', false));
    await look(mate);
    // Their copy is on the archive page, and their second write is about to take the live one.
    const finish = await halfway(world, mate, move('a', true));
    await goOn();
    expect(onWiki()).toContain('a (archived)');
    await finish();
    expect(onWiki()).toEqual(['a (archived)', 'bob (archived)', 'old']);
  });

  test('though I unarchive it while a teammate is half-way through archiving it', async () => {
    const { world, me, mate, onWiki } = await withArchivePage();
    await halfway(world, mate, move('a', true));
    await save(me, move('a', false));
    expect(onWiki()).toEqual(['a', 'a (archived)', 'bob (archived)', 'old']);
  });

  test('and one that has just been deleted is not copied to the archive from a kept page', async () => {
    const { me, toolbox, texts } = await withArchivePage();
    toolbox.read().removeUser('Ann');
    await save(me, move('a', true));
    expect([texts(), me.problems()]).toEqual([['bob'], ['overwritten']]);
  });
});

test('a move shares no write with another kind of change, and a second write that waited says so', async () => {
  const { world, me, revisions } = withA();
  await save(me, move('bob', true, BOBS));
  const goOn = await halfway(world, me, move('a', true));
  await outcome(me.submit([add('new', { time: 5 })]));
  await pass(MINUTE);
  await goOn();
  expect(
    revisions()
      .slice(-2)
      .map(({ reason }) => reason.split(' via')[0]),
  ).toEqual(['"move note (delayed) on user Ann"', '"create new note on user Ann"']);
});

test('nothing leaves the live page for an archive page that is damaged', async () => {
  const { me, put, revisions } = withNote(false);
  put(ARCHIVE, 'broken');
  await save(me, move('a', true));
  expect([me.problems(), revisions().length, await shownTo(me)]).toEqual([['damaged'], 1, ['a']]);
});

test('a full page takes its waiting note after archiving, and each archive page keeps within its limit', async () => {
  const { me, put, notes, revisions } = scene();
  const old = madeUpNotes(28_500);
  put('usernotes', pageOf(old));
  await save(me, add('new'));
  expect(me.problems()).toEqual(['full']);
  await save(
    me,
    old.slice(0, 20_000).map((each) => ({ kind: 'move', note: each, archived: true })),
  );
  await settle(me);
  const found = notes();
  expect(found.map(({ page, archived, archivedBy, ...rest }) => JSON.stringify(rest)).sort()).toEqual(
    [...old, note('new')].map((each) => JSON.stringify(each)).sort(),
  );
  expect(found.filter(({ page }) => page === 'usernotes')).toHaveLength(8501);
  for (const page of [ARCHIVE, 'usernotes/archive/2'])
    expect(revisions(page).at(-1).text.length).toBeLessThanOrEqual(524_288);
});

test('a nearly full page is packed no tighter than Toolbox packs it', async () => {
  const { me, put, revisions } = scene();
  put('usernotes', pageOf(madeUpNotes(27_000)));
  await save(me, add('new'));
  const { text } = revisions()[1];
  const likeToolbox = Buffer.from(deflate(JSON.stringify(unpack(text)), { legacyHash: true })).toString('base64');
  expect(text.length).toBeGreaterThan(1_000_000);
  expect(JSON.parse(text).blob.length).toBeGreaterThanOrEqual(likeToolbox.length);
});
