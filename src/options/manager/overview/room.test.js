import { expect, test } from 'vitest';
import { DEFAULT_TYPES } from '../../../codec/types';
import { nowInSeconds } from '../../../ui/format';
import { archiveOldest, SPARING_BANS } from './room';

const daysAgo = (days) => nowInSeconds() - days * 86_400;
const teamWith = (notes, more) => ({
  subreddit: 'sub',
  types: DEFAULT_TYPES,
  notes,
  saved: notes,
  fullness: 0.9,
  incoming: 0,
  ...more,
});
const archived = (plan) => plan.changes.get('sub').map(({ note }) => note.text);

const NOTES = [
  { user: 'regular', text: 'recent', time: daysAgo(5) },
  { user: 'watched', text: '[pinned] keep an eye', time: daysAgo(300) },
  { user: 'banned', text: 'ban', type: 'ban', time: daysAgo(400) },
  { user: 'Regular', text: 'old on a regular', time: daysAgo(500) },
  { user: 'passer', text: 'old', time: daysAgo(600) },
  { user: 'imported', text: 'undated', time: null },
];

test('the oldest go first, and never a pinned or an undated note', () => {
  const plan = archiveOldest(teamWith(NOTES), { bans: false, recentDays: null }, 100);
  expect(archived(plan)).toEqual(['old', 'old on a regular', 'ban', 'recent']);
  expect(plan.remarks.join()).toContain('3 users will leave Toolbox’s sight');
});

test('a user who was noted recently can keep every note', () => {
  const plan = archiveOldest(teamWith(NOTES), { bans: true, recentDays: 30 }, 100);
  expect(archived(plan)).toEqual(['old']);
  expect(plan.remarks.join()).toContain('1 user will leave Toolbox’s sight');
});

test('room is made for the notes that still wait to be saved', () => {
  const notes = Array.from({ length: 900 }, (_, i) => ({ user: `user${i}`, text: 'same size', time: daysAgo(i) }));
  expect(archived(archiveOldest(teamWith(notes), SPARING_BANS)).length).toBeCloseTo(300, -1);
  const plan = archiveOldest(teamWith(notes, { incoming: 380 }), SPARING_BANS);
  expect(archived(plan).length).toBeCloseTo(680, -1);
  expect(plan.remarks[0]).toBe('The page will be about 60% full, with the 380 notes still to be saved.');
});
