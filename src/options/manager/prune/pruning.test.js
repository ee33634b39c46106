import { expect, test } from 'vitest';
import { DEFAULT_TYPES } from '../../../codec/types';
import { banTest } from '../bans';
import { timeFor } from '../budget';
import { lookUpsFor, pick, requestsFor } from './pruning';

const RULES = { olderThan: null, deleted: false, suspended: false, inactiveSince: 500, spared: [], deletes: true };
const notes = [
  ['hiding', 100],
  ['noted', 100],
  ['Noted', 600],
  ['blank', 100],
  ['[deleted]', 100],
].map(([user, time]) => ({ user, text: 'x', time, type: null }));

test('an old or blank profile never picks a note', () => {
  const statuses = new Map(
    Object.entries({ hiding: 200, noted: 200, blank: null }).map(([user, lastActive]) => [
      user,
      { state: 'active', lastActive },
    ]),
  );
  expect(pick(notes, DEFAULT_TYPES, RULES, statuses)).toEqual({ picked: [], quiet: [notes[0]] });
});

test('nobody is looked up whom a note shows to be active', () => {
  expect(lookUpsFor(notes, DEFAULT_TYPES, RULES).map(({ user }) => user)).toEqual(['hiding', 'blank']);
  expect(requestsFor(lookUpsFor(notes, DEFAULT_TYPES, { ...RULES, deleted: true }))).toBe(5);
});

test('the time is reckoned at 70 requests in ten minutes', () =>
  expect([71, 700, 1000, 27_000].map(timeFor)).toEqual([
    'up to 20 minutes',
    'up to 100 minutes',
    'up to 3 hours',
    'up to 3 days',
  ]));

test('a team’s own ban types are known by their names or their ban length', () => {
  const own = ['7 day ban', 'Tempban', 'Banter', 'Urban'].map((text, i) => ({ key: `k${i}`, text }));
  const types = [...DEFAULT_TYPES, ...own, { key: 'out', text: 'Timeout', banDuration: 3 }];
  expect(types.map(({ key }) => key).filter(banTest(types))).toEqual(['ban', 'permban', 'botban', 'k0', 'k1', 'out']);
});

test('notes on [deleted] go with the deleted accounts, at no request', () => {
  const criteria = { ...RULES, inactiveSince: null, deleted: true };
  expect(pick(notes, DEFAULT_TYPES, criteria, new Map()).picked).toEqual([notes[4]]);
  expect(lookUpsFor(notes, DEFAULT_TYPES, criteria).map(({ user }) => user)).toEqual(['hiding', 'noted', 'blank']);
});

test('age picks no pinned note, and can spare a user with a newer one', () => {
  const all = [...notes, { user: 'watched', text: '[pinned] x', time: 100, type: null }];
  const users = (more) =>
    pick(all, DEFAULT_TYPES, { ...RULES, olderThan: 500, ...more }, new Map()).picked.map(({ user }) => user);
  expect(users()).toEqual(['hiding', 'noted', 'blank', '[deleted]']);
  expect(users({ sparesRecent: true })).toEqual(['hiding', 'blank', '[deleted]']);
});
