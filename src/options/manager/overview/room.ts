// Which notes to archive when the page is filling up.
import type { Note } from '../../../codec/note';
import { isPinned } from '../../../codec/pins';
import { nowInSeconds, plural } from '../../../ui/format';
import { archiving, archivingRemarks, notedSince } from '../archiving';
import { banTest } from '../bans';
import type { Collection } from '../collection';
import { type Plan, planFor } from '../plan';

const TARGET_FULLNESS = 0.6;
/** How much is proposed where the page is not filling up. */
const USUAL_SHARE = 0.25;
export const RECENT_DAYS = 90;

/** Pinned and undated notes are always spared. */
export interface Sparing {
  bans: boolean;
  /** Spares every note of a user who was noted within so many days. */
  recentDays: number | null;
}

export const SPARING_BANS: Sparing = { bans: true, recentDays: null };

/** Roughly a note's share of the packed page: words pack well, names, times and links do not. */
const weightOf = ({ text, link }: Note) => 15 + (link?.length ?? 0) * 0.6 + text.length * 0.3;
const total = (notes: Note[]) => notes.reduce((sum, note) => sum + weightOf(note), 0);

function candidates({ notes, types }: Collection, { bans, recentDays }: Sparing) {
  const isBan = banTest(types);
  const recent = notedSince(notes, recentDays === null ? null : nowInSeconds() - recentDays * 86_400);
  const isSpared = (note: Note) =>
    note.time === null || isPinned(note) || (bans && isBan(note.type)) || recent.has(note.user.toLowerCase());
  return notes.filter((note) => !note.archived && !note.waiting && !isSpared(note)).reverse();
}

/** The notes that may be archived, oldest first, and how many of them make room for what is there and what waits. */
export function oldestOf(collection: Collection, sparing: Sparing) {
  const { saved, fullness, incoming } = collection;
  const oldest = candidates(collection, sparing);
  const onPage = saved.filter((note) => !note.archived);
  const weight = total(onPage);
  const weightToCome = weight + (incoming * weight) / onPage.length;
  const wholePage = fullness ? weight / fullness : Number.POSITIVE_INFINITY;
  let excess = weightToCome - TARGET_FULLNESS * wholePage;
  if (!(excess > 0)) excess = weight * USUAL_SHARE;
  let enough = 0;
  for (const note of oldest) {
    if (excess <= 0) break;
    excess -= weightOf(note);
    enough++;
  }
  return { oldest, enough, fullnessWithout: (gone: Note[]) => (weightToCome - total(gone)) / wholePage };
}

export function archiveOldest(collection: Collection, sparing: Sparing, count?: number) {
  const { oldest, enough, fullnessWithout } = oldestOf(collection, sparing);
  const chosen = oldest.slice(0, count ?? enough);
  const percent = Math.round(100 * fullnessWithout(chosen));
  const withWaiting = collection.incoming ? `, with the ${plural(collection.incoming, 'note')} still to be saved` : '';
  const remarks = [
    percent > 0 && `The page will be about ${percent}% full${withWaiting}.`,
    `${sparing.bans ? 'Ban notes, pinned notes' : 'Pinned notes'} and notes without a date stay where they are.`,
    sparing.recentDays !== null && `So do all notes on users noted in the last ${plural(sparing.recentDays, 'day')}.`,
    ...archivingRemarks([collection], chosen),
  ];
  const said = remarks.filter((remark) => remark !== false);
  return planFor(collection.subreddit, 'Archive the oldest notes', chosen.map(archiving), said);
}

/** What the notice of a nearly full page proposes. */
export function roomPlan(collection: Collection): Plan {
  const { changes, remarks } = archiveOldest(collection, { bans: true, recentDays: RECENT_DAYS });
  const otherwise = { label: `Spare users noted in the last ${RECENT_DAYS} days`, changes, remarks };
  return { ...archiveOldest(collection, SPARING_BANS), otherwise };
}
