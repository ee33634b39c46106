import { expect, test } from 'vitest';
import { filterIn, NO_FILTER, queryFor } from './filter';
import { createSearch, sortRows, toRow } from './search';

const GARDEN = [{ key: 'k1', text: 'Shill' }];
const KITCHEN = [
  { key: 'k1', text: 'Helper' },
  { key: 'k2', text: 'Shill' },
];
const row = (user, text, type = null, types = GARDEN) =>
  toRow('sub', { user, text, type, time: 1, moderator: 'mod' }, types);
const ROWS = [
  row('ann', 'Rule 2, again', 'k1'),
  row('anna_k', 'rule 21', 'k1', KITCHEN),
  row('bob2', 'Rule 1', 'k2', KITCHEN),
  row('cat', 'RULE\n2; alt of u/ann'),
  row('dan', '13 day ban, 2nd rule broken'),
  row('Ann', '[pinned] 3 day ban'),
];
const usersFor = (part, search = createSearch(ROWS)) => search({ ...NO_FILTER, ...part }).map(({ note }) => note.user);

const QUERIES = [
  ['Rule 2', ['ann', 'cat']],
  ['"Rule 2"', ['ann', 'cat']],
  ['“rule 2” again', ['ann']],
  ['"ban, 2nd', ['dan']],
  ['3 day', ['Ann']],
  ['ban 13', ['dan']],
  ['broken rule', ['dan']],
  ['"broken rule"', []],
  ['"again shill"', []],
  ['u/ann', ['Ann', 'ann']],
  ['/u/ANN rule', ['ann']],
  ['https://old.reddit.com/user/anna_k/comments/?sort=new', ['anna_k']],
  ['u/cat u/dan', ['cat', 'dan']],
  ['"of u/ann"', ['cat']],
  ['ann', ['Ann', 'ann', 'anna_k', 'cat']],
];

test.each(QUERIES)('%s finds %j', (q, users) => expect(usersFor({ q })).toEqual(users));

test('a search finds the same whatever was typed before it', () => {
  const search = createSearch(ROWS);
  for (const [whole] of QUERIES) {
    const typed = [...whole].map((_, i) => whole.slice(0, i + 1));
    for (const q of [...typed, ...typed.toReversed()]) expect(usersFor({ q }, search), q).toEqual(usersFor({ q }));
  }
});

test('a type is chosen by its label, whatever key each team has for it', () =>
  expect(usersFor({ type: 'Shill' })).toEqual(['ann', 'bob2']));

test('sorted by user, a pinned note leads its user’s', () =>
  expect(sortRows(ROWS, 'user').map(({ note }) => note.user)).toEqual(['Ann', 'ann', 'anna_k', 'bob2', 'cat', 'dan']));

test('the address holds any filter, and what is no filter is ignored', () => {
  const filter = { ...NO_FILTER, q: '"a/b?" & #c + 100%', type: 'Spam Watch', from: '2026-01-31', sort: 'user' };
  expect(filterIn(queryFor(filter))).toEqual(filter);
  expect(filterIn('sort=constructor&show=x&from=soon&%')).toEqual(NO_FILTER);
});
