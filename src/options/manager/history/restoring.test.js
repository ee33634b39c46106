import { expect, test } from 'vitest';
import { compare, compareChosen, revert } from './restoring';

const one = { user: 'Ann', text: 'one', time: 1_700_000_000, moderator: 'mod_a', type: null, link: null };
const two = { ...one, text: 'two' };
const three = { ...one, text: 'three' };
const add = (note) => ({ kind: 'add', note });

const changesOf = ({ missing, present }, ifChanged = 'revert') => [
  ...missing.map(add),
  ...present.flatMap((pair) => revert(pair, ifChanged)),
];

test('restoring one of two notes that share a second leaves the other', () => {
  expect(changesOf(compareChosen([{ kind: 'remove', note: one }], [two]))).toEqual([add(one)]);
  expect(changesOf(compare([one, two], [two]))).toEqual([add(one)]);
  expect(changesOf(compare([one, two], [three]))).toEqual([add(one), add(two)]);
});

test('notes that differ only in their type or their link are two notes', () => {
  for (const twin of [
    { ...one, type: 'ban' },
    { ...one, link: 'l,abc' },
  ])
    expect(changesOf(compare([twin, one], [one]))).toEqual([add(twin)]);
});

test('an edit is reverted on the note that it made, and on no other', () => {
  const edit = { kind: 'edit', note: one, to: two };
  expect(changesOf(compareChosen([edit], [three, two]))).toEqual([{ kind: 'edit', note: two, to: one }]);
  expect(changesOf(compareChosen([edit], [three]))).toEqual([add(one)]);
  expect(changesOf(compareChosen([edit], [one]))).toEqual([]);
});

test('a revision rewords a note only where its time is its own', () => {
  expect(changesOf(compare([one], [two]))).toEqual([{ kind: 'edit', note: two, to: one }]);
  expect(changesOf(compare([one], [two]), 'both')).toEqual([add(one)]);
  for (const time of [null, 1_711_324_800])
    expect(changesOf(compare([{ ...one, time }], [{ ...two, time }]))).toEqual([add({ ...one, time })]);
  expect(changesOf(compare([{ ...one, link: 'l,abc' }], [one]))).toEqual([]);
});
