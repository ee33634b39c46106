import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pack, pageOf, unpack } from '../../e2e/reddit/notes.js';
import { decodeEntities, storedAs } from './entities';
import { allNotes, applyChanges, decodePage, decodeShard, encodePage, PageError } from './index';
import { diffNotes, distinct, invert, keyOf } from './note';
import { timeline, withPending } from './timeline';

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });

const note = fc.record({
  user: fc.constantFrom('Ann', 'ann', '__proto__', 'constructor', '12345'),
  text: fc.oneof(fc.constantFrom('a', 'b'), fc.string({ unit: 'binary' })),
  time: fc.option(fc.integer({ min: 1_700_000_000, max: 1_700_000_002 })),
  moderator: fc.constantFrom('mod_a', 'mod_b', null),
  type: fc.constantFrom('ban', 'custom', null),
  link: fc.constantFrom('l,abc', 'l,abc,def', 'm,abc', 'https://mod.reddit.com/mail/all/abc', null),
});
const notes = fc.array(note, { maxLength: 12 });
const keys = (list) => list.map(keyOf).sort();
const apply = (notebook, changes) => applyChanges(notebook, changes).notebook;

describe.each([
  ['a classic page', decodePage],
  ['a shard', decodeShard],
])('%s', (_, decode) => {
  const holding = (list) =>
    apply(
      decode(''),
      list.map((each) => ({ kind: 'add', note: each })),
    );

  test('gives back the notes that went in', () =>
    check(200, notes, (list) => {
      expect(keys(allNotes(decode(encodePage(holding(list)))))).toEqual(keys(distinct(list)));
    }));

  test('takes a difference once however often it is applied, shows it beforehand, and can undo it', () =>
    check(300, notes, notes, fc.array(fc.string(), { maxLength: 3 }), (first, others, texts) => {
      const second = [...others, ...first.slice(2).map((each, i) => ({ ...each, text: texts[i] ?? each.text }))];
      const [before, changes] = [holding(first), diffNotes(first, second)];
      const text = encodePage(before);
      const after = apply(before, changes);
      expect(encodePage(before)).toBe(text);
      expect(keys(allNotes(after))).toEqual(keys(distinct(second)));
      expect(apply(after, changes)).toBe(after);
      const pending = changes.map((change) => ({ change, mark: {} }));
      expect(keys(withPending(timeline([first]), pending))).toEqual(keys(allNotes(after)));
      expect(keys(allNotes(apply(after, changes.map(invert).reverse())))).toEqual(keys(allNotes(before)));
    }));
});

test('stored text shows as what was meant', () =>
  check(500, fc.array(fc.constantFrom('&', 'amp;', 'lt;', '#39;', 'x')), (parts) => {
    expect(decodeEntities(storedAs(parts.join('')))).toBe(parts.join(''));
  }));

describe('a mutated page gives all its notes or a named error', () => {
  const NOTES = madeUpNotes(20);
  const PAGE = pageOf(NOTES);
  const SHARD = encodePage(
    apply(
      decodeShard(''),
      NOTES.map((each) => ({ kind: 'add', note: each })),
    ),
  );

  function read(decode, text) {
    try {
      return allNotes(decode(text));
    } catch (error) {
      expect(error).toBeInstanceOf(PageError);
      return null;
    }
  }

  describe.each([
    ['classic', decodePage, PAGE],
    ['shard', decodeShard, SHARD],
  ])('%s', (_, decode, text) => {
    const texts = (list) => list.map((each) => each.text).sort();
    const expectWhole = (found) => found && expect(texts(found)).toEqual(texts(NOTES));
    const withBlob = (bytes) => JSON.stringify({ ...JSON.parse(text), blob: Buffer.from(bytes).toString('base64') });
    const blob = Buffer.from(JSON.parse(text).blob, 'base64');

    test('characters changed', () =>
      check(3000, fc.nat(text.length), fc.nat(8), fc.string({ maxLength: 4 }), (at, cut, insert) => {
        expectWhole(read(decode, text.slice(0, at) + insert + text.slice(at + cut)));
      }));

    test('each bit of the blob flipped, and the blob cut at each byte', () => {
      for (const [at, byte] of blob.entries()) {
        expectWhole(read(decode, withBlob(blob.subarray(0, at))));
        for (let bit = 1; bit < 256; bit *= 2) expectWhole(read(decode, withBlob(blob.with(at, byte ^ bit))));
      }
    });
  });

  test('any value in any place is refused, or written back', () =>
    check(
      2000,
      fc.constantFrom('user', 'list', 'note', 'n', 't', 'm', 'w', 'l'),
      fc.jsonValue({ maxDepth: 2 }),
      (place, value) => {
        const odd = { user: value, list: { ns: value }, note: { ns: [value] } };
        const users = { ...unpack(PAGE), odd: place in odd ? odd[place] : { ns: [{ [place]: value }] } };
        const text = JSON.stringify({ ...JSON.parse(PAGE), blob: pack(users) });
        if (!read(decodePage, text)) return;
        const written = encodePage(apply(decodePage(text), [{ kind: 'add', note: { ...NOTES[0], user: 'new' } }]));
        expect({ ...unpack(written), new: undefined }).toEqual(unpack(text));
      },
    ));
});
