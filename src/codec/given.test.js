import { expect, test } from 'vitest';
import { notesIn, pageOf } from '../../e2e/reddit/notes.js';
import { applyChanges, decodePage, decodeShard, encodePage, notesFor } from './index';

const NOTE = { user: 'Ann', text: 'spam', time: 1_700_000_000, moderator: 'bot', type: null, link: null };
const change = (text, kind, note) => encodePage(applyChanges(decodePage(text), [{ kind, note }]).notebook);

test.each([
  [{ time: 1_700_000_000_123 }, {}],
  [{ time: 1_700_000_000.5 }, {}],
  [{ time: new Date(1_700_000_000_123) }, {}],
  [{ time: '2023-11-14T22:13:20Z' }, {}],
  [{ user: 'u/Ann' }, {}],
  [{ user: ' /u/Ann' }, {}],
  [{ type: undefined, link: undefined }, {}],
  [{ moderator: undefined }, { moderator: null }],
])('a note given twice with %j is stored once, put right, and can be removed so', (given, stored) => {
  const note = { ...NOTE, ...given };
  const text = change(change('', 'add', note), 'add', note);
  expect(notesIn(text)).toEqual([{ ...NOTE, ...stored }]);
  expect(notesIn(change(text, 'remove', note))).toEqual([]);
});

test.each([
  ['time', 'yesterday'],
  ['time', new Date(Number.NaN)],
  ['user', { name: 'Ann' }],
  ['moderator', { name: 'bot' }],
  ['text', ['spam']],
])('a %s of %j is refused by name', (field, value) =>
  expect(() => change('', 'add', { ...NOTE, [field]: value })).toThrow(`"${field}"`),
);

test('an edit that missed comes back as the object that was given', () => {
  const edit = { kind: 'edit', note: NOTE, to: { ...NOTE, text: 'other' } };
  expect(applyChanges(decodePage(''), [edit]).missed[0]).toBe(edit);
});

test('a shard marks its archived notes', () => {
  const notes = [NOTE, { ...NOTE, time: 5, archived: true }];
  const { notebook } = applyChanges(
    decodeShard(''),
    notes.map((note) => ({ kind: 'add', note })),
  );
  expect(notesFor(notebook, 'ann').map(({ archived }) => archived)).toEqual([undefined, true]);
});

test('a page given to the wrong call names the right one', () => {
  expect(() => decodePage(encodePage(decodeShard('')))).toThrow('decodeShard');
  expect(() => decodeShard(pageOf([NOTE]))).toThrow('decodePage');
  expect(() => decodePage('{"format":"tbun-manifest","ver":7}')).toThrow('list of shards');
});
