import { expect, test } from 'vitest';
import { DEFAULT_TYPES, findType, mergeTypes, readTypes } from './types';

const type = (key, text = key) => ({ key, text, color: 'red' });

test.each([[undefined], [''], [[]]])('%j means the default types', (list) => {
  expect(readTypes(list).map(({ key }) => key)).toEqual([
    'gooduser',
    'spamwatch',
    'spamwarn',
    'abusewarn',
    'ban',
    'permban',
    'botban',
  ]);
});

test('layers of escaping come off labels and keys', () => {
  expect(findType(readTypes([type('Q&amp;A', 'Q&amp;amp;amp;A')]), 'Q&amp;amp;A').text).toBe('Q&A');
});

test('an unknown key stands for itself', () => {
  expect(findType(DEFAULT_TYPES, 'retired')).toEqual({ key: 'retired', text: 'retired', color: '' });
});

test('a change to the types keeps a teammate’s changes and other tools’ keys', () => {
  const stored = [{ ...type('a'), color: 'blue', banDuration: 7 }, type('b'), type('c'), type('theirs')];
  expect(
    mergeTypes(stored, [type('a'), type('b'), type('c')], [type('c'), type('a', 'Renamed'), type('ours')]),
  ).toEqual([type('c'), { key: 'a', text: 'Renamed', color: 'blue', banDuration: 7 }, type('ours'), type('theirs')]);
});
