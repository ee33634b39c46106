// What an entry leaves behind when it ends. Pure.
import { invert, type NoteChange } from '../../codec/note';
import { isNoteChange } from '../../codec/wiki/plan';
import type { Progress } from '../../codec/wiki/progress';
import type { Change, WikiChange } from '../../messages';
import { isAlert } from '../../problems';
import type { Details, Effect, Receipt } from '../receipts/store';
import { type Entry, isNative, type NewEntry, ownerOf } from './entry';

/** The changes that reverse these effects. */
export function reverseOf(effects: Effect[]): WikiChange[] {
  return effects.toReversed().flatMap(({ did, wasSo }): WikiChange[] => {
    if (wasSo) return [];
    if (isNoteChange(did)) return [invert(did)];
    if (did.kind === 'types' || did.kind === 'rules')
      return [{ ...did, before: did.after, after: did.before } as WikiChange];
    return [];
  });
}

function effectOf(change: Change, progress: Progress): Effect[] {
  // It cannot be undone, and holds a whole page.
  if (change.kind === 'restore') return [];
  const asked = change as WikiChange;
  switch (progress.stage) {
    case 'begun':
    case 'done':
      return [{ did: progress.did ?? asked }];
    case 'was-so':
      return [{ did: progress.did ?? asked, wasSo: true }];
    case 'missed':
      return progress.did ? [{ did: progress.did, wasSo: true }] : [];
    default:
      return [];
  }
}

/** What Undo needs to bring a discarded entry back. One of Reddit's own notes that may have been sent would be doubled. */
function discardedPart(entry: Entry): Details['discarded'] {
  const { changes, discarded = [], spelling, problem, posted } = entry;
  if (!discarded.length || posted || changes.some(({ kind }) => kind === 'restore')) return undefined;
  const alert = isAlert(problem) ? problem : undefined;
  return { changes: discarded.map((index) => changes[index] as Change), spelling, problem: alert };
}

/** Those that were sent, with no listing to tell whether they landed. */
function changesInDoubt({ changes, progress, attempts }: Entry): NoteChange[] {
  const unsettled = new Set(attempts.flatMap(({ results }) => results.map(([index]) => index)));
  return changes.filter((change, index): change is NoteChange => {
    const each = progress[index] as Progress;
    const isInDoubt =
      ('mayHaveLanded' in each && each.mayHaveLanded) || (each.stage === 'waiting' && unsettled.has(index));
    return isNoteChange(change) && isInDoubt;
  });
}

export function leftBy(entry: Entry): { receipt: Receipt; details: Details; takeBack?: NewEntry } {
  const { id, order, changes, progress, trail, kind } = entry;
  const discarded = new Set(entry.discarded);
  const kept = [...changes.keys()].filter((index) => !discarded.has(index));
  const stageOf = (index: number) => (progress[index] as Progress).stage;
  const effectsOf = (indexes: number[]) =>
    isNative(entry) ? [] : indexes.flatMap((index) => effectOf(changes[index] as Change, progress[index] as Progress));

  const effects = kind === 'carried' || kind === 'by-rule' ? [] : effectsOf(kept);
  const mayBeSaved = changesInDoubt(entry);
  const done = kept.filter((index) => stageOf(index) === 'done' || stageOf(index) === 'was-so').length;
  const missed = kept.filter((index) => stageOf(index) === 'missed').length;
  const reverse = reverseOf(effectsOf([...discarded]));
  return {
    receipt: { version: 2, id, order, ...trail, done, missed, isInDoubt: mayBeSaved.length > 0 || undefined },
    details: { effects, twins: entry.twins, mayBeSaved, discarded: effects.length ? undefined : discardedPart(entry) },
    takeBack: reverse.length ? { ...ownerOf(entry), id: `back-${order}`, changes: reverse } : undefined,
  };
}
