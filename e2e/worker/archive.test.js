import { deflate } from 'pako';
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pageOf, unpack } from '../reddit/notes.js';
import { add, atEveryStep, edit, move, note, remove, save, scene, settle, shownTo, useScenes } from './scene.js';
import { delay, outcome } from './time.js';

useScenes();

const ARCHIVE = 'usernotes/archive/1';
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
    for (let gap = -800; gap < 2400; gap += 40) {
      const made = withNote(!archived);
      const { me, mate } = made;
      await outcome(Promise.all([me.view(), mate.view()]));
      const askedAt = Date.now() + Math.max(0, gap);
      const at = (ms, client, each) => delay(Math.max(0, ms)).then(() => client.submit([each]));
      await outcome(Promise.all([at(-gap, me, move('a', archived)), at(gap, mate, change)]));
      await settle(me, mate);
      // A move that came after the edit is offered again, and so is a note that was deleted before it could return.
      const offer = change.kind === 'edit' ? 'missed' : change.kind === 'remove' && !archived && 'gone';
      // An unarchiving does not undo, unasked, an archiving that was written after it was asked for.
      const isOpposed = archived && change.archived === false && made.revisions(ARCHIVE).at(-1).time > askedAt;
      const isOvertaken = isOpposed && mate.problems().length > 0 && places(made)[0].endsWith(ARCHIVE);
      const offered = isOvertaken ? ['missed'] : offer && me.problems().length ? [offer] : [];
      expect([...me.problems(), ...mate.problems()], `${gap} ms apart`).toEqual(offered);
      check(made, `${gap} ms apart`);
    }
  }

  test('while a teammate does the same', () =>
    race(move('a', archived), (made, when) => expect(places(made), when).toEqual([`a on ${target}`])));
  test('while a teammate moves it the other way', () =>
    race(move('a', !archived), ({ texts }, when) => expect(texts(), when).toEqual(['a'])));
  test('while a teammate edits it', () =>
    race(edit('a', 'b'), ({ texts }, when) => expect(texts(), when).toEqual(['b'])));
  test('while a teammate deletes it', () => race(remove('a'), ({ texts }, when) => expect(texts(), when).toEqual([])));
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
