import { expect, test } from 'vitest';
import { DEFAULT_TYPES } from '../../codec/types';
import { banWeight } from '../bans';
import { nowInSeconds } from '../format';
import { lookOf } from './look';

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

test('a copy is not marked before it is five minutes old', () => {
  const aged = (seconds, notes) => look(notes, { keptAt: nowInSeconds() - seconds });
  expect(shown(aged(240, [note(null, 'words')]))).toEqual(['words', '1']);
  expect(shown(aged(300, [note(null, 'words')]))).toContain('as of 5 minutes ago');
  expect([aged(240, []).isProvisional, aged(300, []).isProvisional]).toEqual([false, true]);
});

test('a live note leads, and an archived one that has to is marked', () => {
  const archived = { ...note(null, 'put away'), archived: true };
  expect(shown(look([archived, note(null, 'live', 9)]))).toEqual(['live', '2']);
  expect(shown(look([archived]))).toEqual(['Archived ·', 'put away', '1']);
  expect(look([archived], { hidesArchived: true }).state).toBe('empty');
});

test('a pinned note leads, though it is old, archived or expired, and hides no ban', () => {
  const types = [...DEFAULT_TYPES, { key: 'brief', text: 'Brief', autoArchiveDays: 7 }];
  const pinned = { ...note('brief', '[pinned] is a minor', 400), archived: true };
  const badge = look([note('ban', 'rude'), pinned], { hidesArchived: true }, types);
  expect(shown(badge)).toEqual(['Ban', 'Pinned ·', 'Brief', 'is a minor', '2']);
  expect(badge.label).toBe('Usernotes for u/ann: 2 notes. Pinned: Brief: is a minor. Also: Ban');
});

test.each([
  [undefined, 'waiting to be sent', false],
  ['rate-limited', 'waiting to be sent', false],
  ['unavailable', 'some unsent', true],
  ['full', 'some unsent', true],
  ['overwritten', 'a change of yours needs a look', true],
])('a note that waits with the problem %s says "%s"', (kind, words, isTrouble) => {
  const badge = look([{ ...note(null, 'words'), waiting: { id: 'x', problem: kind && { kind } } }]);
  expect(badge.label).toContain(`1 note, ${words}.`);
  expect([shown(badge).includes('⚠'), badge.isProvisional]).toEqual([isTrouble, !isTrouble]);
});

test('a lifted ban is no longer shown, and one that follows is', () => {
  const lifted = [note(null, 'appeal (ban lifted)', 1), note('permban', 'gone', 2)];
  expect(shown(look(lifted))).toEqual(['appeal (ban lifted)', '2']);
  expect(shown(look([note('ban', '(ban lifted)')]))).toEqual(['Unbanned', '(ban lifted)', '1']);
  expect(shown(look([note(null, 'later'), note('ban', 'again', 0.5), ...lifted]))).toEqual(['Ban', 'later', '4']);
});

test('a ban note carries a warning while its ban has not gone out', () => {
  const badge = look([note('ban', 'rude')], { failedOrder: 'u/ann is not banned.' });
  expect([...shown(badge), badge.label]).toEqual(['Ban', 'rude', '⚠', '1', expect.stringContaining('is not banned')]);
});

test('after a wipe, having no notes carries a warning', () => {
  const badge = look([], { hasLoss: true });
  expect([...shown(badge), badge.label]).toEqual(['⚠', expect.stringMatching(/may have been lost: open to restore$/)]);
});

test('an alert shows though its note is out of sight', () => {
  const hidden = { ...note(null, 'x'), archived: true, waiting: { id: 'x', problem: { kind: 'overwritten' } } };
  const badge = lookOf('ann', [hidden], [], { ...SETTINGS, badgeWithoutNotes: false }, { hidesArchived: true });
  expect([badge.state, ...shown(badge)]).toEqual(['empty', '⚠']);
});

test('being named in another’s note is a hint, and never a note', () => {
  expect(look([], { namedBy: ['Bob'] }).label).toBe('Usernotes for u/ann: none yet. Named in a note on u/Bob');
  expect(shown(look([note(null, 'own')], { namedBy: ['Bob'] }))).toEqual(['own', '1', 'alt?']);
});

test('a badge does not say "none" where Reddit left that open', () => {
  expect(look([], { mayHaveRedditNotes: true }).label).toBe(
    'Usernotes for u/ann: none on the wiki; Reddit may have some',
  );
});

test('notes elsewhere are hinted at, except where Sidenote is off', () => {
  const badge = look([], { elsewhere: ['Kitchen', 'Off'] });
  expect(shown(badge)).toEqual(['+1 sub']);
  expect(badge.label).toBe('Usernotes for u/ann: none yet. Also has notes in r/Kitchen');
});
