// The rows of Recent changes: one for each receipt, and one for each alert that has outlived its receipt or has none.
import type { NoteChange } from '../../codec/note';
import { isNoteChange } from '../../codec/wiki/plan';
import type { RecentChange } from '../../messages';
import { isAlert } from '../../problems';
import { type Entry, unfinished } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import { actionFor, actionOn } from '../saving/unsent';
import { alertsOn } from './alerts';
import { timeOf } from './check';
import type { Review } from './review';
import { versionsOf } from './wishes';

const MOST_LINES = 20;

export const undoneIn = ({ findings }: Review) => findings.filter((finding) => finding.state === 'undone');

/** One label for all that a row's button does. */
function labelOf(labels: string[]) {
  return new Set(labels).size === 1 ? labels[0] : 'Put back';
}

const asLines = (changes: NoteChange[]) => changes.slice(0, MOST_LINES).map((change) => ({ change, now: [] }));

const QUIET = { undoneCount: 0, savedSince: [], keepsBoth: false, alerts: [] };

function rowOf(review: Review, outbox: Outbox, scope: string): RecentChange[] {
  const { receipt, details, findings, judged } = review;
  const known = { ...QUIET, id: receipt.id, time: timeOf(receipt) };
  const undone = undoneIn(review);
  if (details.mayBeSaved?.length && !undone.length)
    return [{ ...known, state: 'maybe-saved', count: details.mayBeSaved.length, lines: asLines(details.mayBeSaved) }];
  const standing = findings.filter(({ state }) => state !== 'replaced');
  if (!standing.length) return [];
  if (!undone.length) {
    const state = standing.every((finding) => finding.state === 'holds') ? 'holds' : 'unchecked';
    return [{ ...known, state, count: standing.length, lines: asLines(standing.map(({ wish }) => wish.did)) }];
  }
  const alerts = alertsOn(outbox, scope, () => undone.flatMap(({ wish }) => versionsOf(wish)));
  return [
    {
      ...known,
      state: 'undone',
      count: standing.length,
      undoneCount: undone.length,
      lines: undone.slice(0, MOST_LINES).map(({ wish, now }) => ({ change: wish.did, now: now.slice(0, MOST_LINES) })),
      savedSince: judged.savedSince,
      action: labelOf(undone.flatMap((finding) => finding.undone.redo.map(actionFor))),
      keepsBoth: undone.some((finding) => finding.undone.keepsBoth),
      alerts: alerts.map(([{ id }]) => id),
    },
  ];
}

function alertRow(alert: Entry): RecentChange {
  const changes = unfinished(alert)
    .map(([, change]) => change)
    .filter(isNoteChange);
  return {
    ...QUIET,
    id: alert.id,
    time: Math.floor(alert.order / 1000),
    state: 'undone',
    count: changes.length,
    undoneCount: changes.length,
    lines: asLines(changes),
    action: labelOf(changes.map((change) => actionOn(alert, change) ?? '')),
    alerts: [alert.id],
    explanation: alert.problem?.message,
  };
}

/** Newest first. */
export function recentRows(reviews: Review[], outbox: Outbox, scope: string): RecentChange[] {
  const rows = reviews.toReversed().flatMap((review) => rowOf(review, outbox, scope));
  const listed = new Set(rows.flatMap(({ alerts }) => alerts));
  const others = outbox.of(scope).filter((entry) => isAlert(entry.problem) && !listed.has(entry.id));
  return [...others.map(alertRow), ...rows].sort((a, b) => b.time - a.time);
}
