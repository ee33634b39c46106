import { expect, test } from 'vitest';
import { DEFAULT_TYPES } from '../../codec/types';
import { banWeight } from '../bans';
import { nowInSeconds } from '../format';
import { lookOf } from './badge';

const SETTINGS = { badgeLength: 20, badgeWithoutNotes: true, disabled: ['off'] };
const note = (type, text, days = 0) => ({ user: 'ann', type, text, time: nowInSeconds() - days * 86_400 });
const look = (notes, circumstances, types = DEFAULT_TYPES) => lookOf('ann', notes, types, SETTINGS, circumstances);
const shown = ({ parts }) => parts.map(([, text]) => text).filter(Boolean);

test('the type is spelt out, on the badge and in its name', () => {
  const badge = look([note('permban', 'gone')]);
  expect(shown(badge)).toEqual(['Permanent Ban', 'gone', '1']);
  expect(badge.label).toBe('Usernotes for u/ann: 1 note. Permanent Ban: gone');
});

test.each([
  [
    ['gooduser', 'ban'],
    ['Ban', 'Good Contributor'],
  ],
  [[null, 'ban', 'permban'], ['Permanent Ban']],
  [
    ['ban', 'permban'],
    ['Permanent Ban', 'Ban'],
  ],
  [['permban', 'ban'], ['Permanent Ban']],
  [['ban', 'ban'], ['Ban']],
])('notes of the types %j, newest first, show %j', (types, labels) => {
  const badge = look(types.map((type) => note(type, 'words')));
  expect(shown(badge)).toEqual([...labels, 'words', String(types.length)]);
  for (const label of labels) expect(badge.label).toContain(label);
});

test.each([
  [{ key: 'x1', text: 'Banned 7 days' }, 1],
  [{ key: 'x2', text: 'Time out', banDuration: 3 }, 1],
  [{ key: 'x3', text: 'Farewell', banDuration: 0 }, 2],
  [{ key: 'PERMA_BAN', text: 'x' }, 2],
  [{ key: 'x4', text: 'Ban warning' }, 0],
  [{ key: 'unban', text: 'Unbanned' }, 0],
  [{ key: 'banter', text: 'Urban gardener' }, 0],
])('the type %j weighs %i as a ban', (type, weight) => expect(banWeight(type)).toBe(weight));

test('an expired note is off the badge', () => {
  const types = [{ key: 'ban', text: 'Ban', autoArchiveDays: 7 }];
  expect(shown(look([note(null, 'new'), note('ban', 'old', 8)], {}, types))).toEqual(['new', '1']);
  expect(look([note('ban', 'old', 8)], {}, types).state).toBe('empty');
  expect(look([note('ban', 'old', 6)], {}, types).state).toBe('notes');
});

test('unread notes never look like none, and a wait says when it ends', () => {
  const retryAt = +new Date(2026, 0, 1, 14, 31, 20);
  const waiting = look([], { isUnread: true, problem: { kind: 'rate-limited', retryAt } });
  expect([waiting.state, ...shown(waiting)]).toEqual(['waiting', 'loads by 14:32']);
  const quiet = { ...SETTINGS, badgeWithoutNotes: false };
  expect(lookOf('ann', [], [], quiet, { isUnread: true, problem: { kind: 'unavailable' } }).state).toBe('problem');
});

test('a kept copy says how old it is', () => {
  const keptAt = nowInSeconds() - 3 * 3600;
  expect(shown(look([note(null, 'words')], { keptAt }))).toContain('as of 3 hours ago');
  expect(look([], { keptAt }).label).toContain('as of 3 hours ago');
});

test('notes elsewhere are hinted at, except where Sidenote is off', () => {
  const badge = look([], { elsewhere: ['Kitchen', 'Off'] });
  expect(shown(badge)).toEqual(['+1 sub']);
  expect(badge.label).toBe('Usernotes for u/ann: none yet. Also has notes in r/Kitchen');
});
