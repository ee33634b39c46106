// Alerts about changes that no longer hold. Each waits in the outbox, with the changes that would make them hold again.
import { groupBy } from '../../codec/group';
import type { Note, NoteChange } from '../../codec/note';
import { indexNotes } from '../../codec/same';
import { isNoteChange } from '../../codec/wiki/plan';
import { type Revision, readReason } from '../../codec/wiki/reasons';
import type { Problem } from '../../problems';
import { type Entry, unfinished } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import type { Receipt } from './store';

type AlertKind = 'overwritten' | 'returned';

const SAVES_NAMED = 2;
const WHAT_HAPPENED: Record<AlertKind, string> = {
  overwritten: 'This was saved, but a later save undid it.',
  returned: 'This was deleted, but a later save brought it back.',
};

/** For a change that needed no write, or did not find its note. */
const NEVER_WRITTEN = 'The wiki does not have this note as you asked for it.';

const isAboutReceipt = ({ problem }: Entry) => problem?.kind === 'overwritten' || problem?.kind === 'returned';

function describeSave({ author, time, reason }: Revision) {
  const when = new Date(time * 1000).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  const why = reason ? reason.replace(/ \[\w+\]$/, '') : 'no reason given';
  return `${author ? `u/${author}` : 'somebody'} on ${when} (${why})`;
}

function problemFor(kind: AlertKind, { tokens }: Receipt, saves: Revision[]): Problem {
  // Only other tools save an old copy, so theirs are named first.
  const isSidenotes = (revision: Revision) => readReason(revision).token !== undefined;
  const sorted = [...saves.filter((save) => !isSidenotes(save)), ...saves.filter(isSidenotes)];
  const named = sorted.slice(0, SAVES_NAMED).map(describeSave);
  if (sorted.length > SAVES_NAMED) named.push(`${sorted.length - SAVES_NAMED} more`);
  const what = tokens.length ? WHAT_HAPPENED[kind] : NEVER_WRITTEN;
  return { kind, message: named.length ? `${what} Saved since: ${named.join('; ')}.` : what };
}

export async function raiseAlerts(
  { account, jar, name }: Subreddit,
  outbox: Outbox,
  receipt: Receipt,
  redo: NoteChange[],
  saves: Revision[],
) {
  const kindOf = ({ kind }: NoteChange): AlertKind => (kind === 'remove' ? 'returned' : 'overwritten');
  for (const [kind, changes] of groupBy(redo, kindOf))
    await outbox.add({
      id: crypto.randomUUID(),
      account,
      jar,
      subreddit: name,
      changes,
      problem: problemFor(kind, receipt, saves),
    });
}

/** The alerts that are about any of these notes, each with those of its lines. */
export function alertsOn(outbox: Outbox, scope: string, notes: () => Note[]): [Entry, number[]][] {
  const alerts = outbox.of(scope).filter(isAboutReceipt);
  if (!alerts.length) return [];
  const index = indexNotes(notes());
  return alerts.flatMap((alert): [Entry, number[]][] => {
    const lines = unfinished(alert).filter(
      ([, change]) => isNoteChange(change) && index.copiesOf(change.note, { anyType: true }).length,
    );
    return lines.length ? [[alert, lines.map(([line]) => line)]] : [];
  });
}

export async function withdrawAlerts(outbox: Outbox, scope: string, notes: () => Note[]) {
  for (const [alert, lines] of alertsOn(outbox, scope, notes)) await outbox.withdraw(alert, lines);
}
