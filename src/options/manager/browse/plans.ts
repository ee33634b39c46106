// The changes that Browse makes to the rows that are chosen.
import type { Note, NoteChange } from '../../../codec/note';
import { withPin } from '../../../codec/pins';
import { isExpired } from '../../../codec/rules';
import { nowInSeconds, plural } from '../../../ui/format';
import { archiving, archivingRemarks } from '../archiving';
import type { Collection } from '../collection';
import type { Plan } from '../plan';
import type { Row } from './search';

export function changesOf(rows: Row[], make: (row: Row) => NoteChange | NoteChange[]): Plan['changes'] {
  const bySubreddit = Map.groupBy(rows, ({ subreddit }) => subreddit);
  return new Map([...bySubreddit].map(([subreddit, own]) => [subreddit, own.flatMap(make)]));
}

export const deletePlan = (title: string, rows: Row[]): Plan => ({
  title,
  changes: changesOf(rows, ({ note }) => ({ kind: 'remove', note })),
});

export function archivePlan(title: string, rows: Row[], collections: Collection[]): Plan {
  const archive = (chosen: Row[]) => ({
    changes: changesOf(chosen, ({ note }) => archiving(note)),
    remarks: archivingRemarks(
      collections,
      chosen.map(({ note }) => note),
    ),
  });
  const live = rows.filter(({ note }) => !note.archived);
  const unpinned = live.filter(({ isPinned }) => !isPinned);
  const pinned = live.length - unpinned.length;
  const otherwise = pinned ? { label: `Archive ${plural(pinned, 'pinned note')} too`, ...archive(live) } : undefined;
  return { title, ...archive(unpinned), otherwise };
}

const unarchiving = (note: Note): NoteChange => ({ kind: 'move', note, archived: false });

export const hasExpired = ({ note, type }: Row) => type !== null && isExpired(note, [type], nowInSeconds());

function pinAndUnarchive({ note }: Row): NoteChange[] {
  const to = { ...note, text: withPin(note.text) };
  return [{ kind: 'edit', note, to }, unarchiving(to)];
}

/** A note past its type's expiry would be archived again by the next save, unless it is pinned. */
export function unarchivePlan(title: string, rows: Row[]): Plan {
  const archived = rows.filter(({ note }) => note.archived);
  const expired = archived.filter(hasExpired).length;
  const changes = changesOf(
    archived.filter((row) => !hasExpired(row)),
    ({ note }) => unarchiving(note),
  );
  if (!expired) return { title, changes };
  return {
    title,
    changes,
    warning: `${plural(expired, 'note')} cannot stay out of the archive: the team archives notes of that type at that age. Only a pinned note is spared.`,
    otherwise: {
      label: `Pin and unarchive ${plural(expired, 'expired note')}`,
      changes: changesOf(archived, (row) => (hasExpired(row) ? pinAndUnarchive(row) : unarchiving(row.note))),
    },
  };
}
