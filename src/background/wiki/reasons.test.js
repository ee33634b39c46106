import { expect, test } from 'vitest';
import { mayAlter, signed, summarise } from './reasons';

const ours = (kind, users) => signed(summarise(users.map((user) => ({ kind, note: { user } }))), 'token');
const MANY = Array.from({ length: 100 }, (_, i) => `user${i}`);

test.each([
  [ours('remove', ['Bob', 'Ann']), true],
  [ours('remove', [...MANY, 'Ann']), true],
  [ours('remove', ['Bob', 'Anna']), false],
  [ours('move', ['Ann']), false],
  ['"delete note 1700000000000 on user ann" via toolbox', true],
  ['"prune: notes older than a year" via toolbox', true],
  ['"create new note on user Ann" via toolbox', false],
])('%s may have replaced a note on u/Ann: %s', (reason, expected) => {
  expect(reason.length).toBeLessThanOrEqual(256);
  expect(mayAlter(reason, 'Ann')).toBe(expected);
});
