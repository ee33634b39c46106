// Work is counted, not timed: every reading of a note's text is one step.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyChanges } from './apply';
import { decodePage } from './classic';
import { diffNotes } from './note';
import { allNotes } from './notebook';
import { copiesOf, indexNotes, isSameNote } from './same';
import { decodeShard } from './shard';

const NOTE = { user: 'Ann', text: 'spam', time: 1_700_000_000, moderator: 'mod', type: null, link: null };
const CROWDS = [
  ['their seconds', (i) => ({ time: NOTE.time + i })],
  ['their words alone', (i) => ({ text: `spam ${i}` })],
  ['their Chinese words alone', (i) => ({ text: String.fromCodePoint(0x4e00 + i) })],
  ['their links alone', (i) => ({ link: `l,${(1e6 + i).toString(36)}` })],
];

describe.each(CROWDS)("one user's notes that differ in %s", (_, differ) => {
  const crowd = (count, from = 0) => Array.from({ length: count }, (_, i) => ({ ...NOTE, ...differ(from + i) }));

  test.each([
    ['a classic page', decodePage],
    ['a shard', decodeShard],
  ])('are added, edited, archived and deleted on %s in a few steps each', (_, decode) => {
    const empty = decode('');
    let steps = 0;
    const read = (...given) => {
      steps++;
      if (steps > 20 * 5000) throw new Error('too many steps');
      return empty.format.read(...given);
    };
    const notes = crowd(5000);
    const edited = notes.map((note) => ({ ...note, type: 'ban' }));
    let notebook = { ...empty, format: { ...empty.format, read } };
    for (const [changes, left] of [
      [notes.map((note) => ({ kind: 'add', note })), 5000],
      [diffNotes(notes, edited), 5000],
      [edited.map((note) => ({ kind: 'move', note, archived: true })), 5000],
      [diffNotes(edited, []), 0],
    ]) {
      steps = 0;
      notebook = applyChanges(notebook, changes).notebook;
      expect(allNotes(notebook)).toHaveLength(left);
    }
  });

  test('are found, or missed, in a few steps each', () => {
    let steps = 0;
    const counted = ({ text, ...note }) => ({
      ...note,
      get text() {
        steps++;
        return text;
      },
    });
    const index = indexNotes(crowd(5000).map(counted));
    const wanted = crowd(5000, 2500);
    expect(wanted.flatMap((note) => index.copiesOf(note))).toHaveLength(2500);
    expect(wanted.filter((note) => index.sameAs(note).length).length).toBeGreaterThanOrEqual(2500);
    expect(steps).toBeLessThan(20 * 5000);
  });
});

test('an index answers as a search of the whole list does', () => {
  const parts = fc.constantFrom('a', ' ', '<b>', '&amp;', '&', 'lt;', '&hearts;', '♥', '&copy', '©');
  const note = fc.record({
    user: fc.constantFrom('Ann', 'ann', 'ann', 'bob'),
    text: fc.array(parts, { maxLength: 2 }).map((each) => each.join('')),
    time: fc.constantFrom(1, 1, 1, null),
    moderator: fc.constantFrom(null, '', '', 'mod'),
    type: fc.constantFrom(null, 'Q&A', 'Q&amp;A'),
    link: fc.constantFrom(null, 'l,abc', 'l,abd', 'https://mod.reddit.com/mail/all/abc'),
  });
  const list = fc.array(note, { minLength: 40, maxLength: 80 });
  const property = fc.property(list, list, fc.boolean(), (notes, others, anyType) => {
    const index = indexNotes(notes);
    const places = (found) => found.map((each) => notes.indexOf(each));
    for (const wanted of [...notes, ...others]) {
      expect(places(index.copiesOf(wanted, { anyType }))).toEqual(places(copiesOf(wanted, notes, { anyType })));
      expect(places(index.sameAs(wanted))).toEqual(places(notes.filter((other) => isSameNote(wanted, other))));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
