// Changes: making them, following them, and taking them back.
import * as v from 'valibot';
import { MAX_NOTE_LENGTH, type Note, type NoteChange } from '../codec/note';
import type { NoteType } from '../codec/types';
import type { Problem } from '../problems';
import { flag, id, note, sent, user } from './fields';
import { type NativeChange, nativeChanges } from './native-changes';
import type { View } from './notes';
import { type PageChange, pageChanges } from './page-changes';
import type { Revision } from './revisions';
import type { Waiting } from './waiting';

export type WikiChange = NoteChange | PageChange;
export type Change = WikiChange | NativeChange;

export interface Unsent {
  id: string;
  account: string;
  problem?: Problem;
  /** On an alert: what its button does, such as 'Put back'. */
  action?: string;
  /** It is about Reddit's own mod notes, and not the wiki. */
  isNative: boolean;
  left: number;
  /** Null for another account's. A line has an `index` where it can be repeated or discarded by itself. */
  details: {
    subreddit: string;
    lines: ({ what: string; text: string } & Pick<Waiting, 'index' | 'instead' | 'action'>)[];
  } | null;
}

/** One thing that the moderator did in the last seven days. */
export interface RecentChange {
  /** For `undo`, and for `redo`. */
  id: string;
  /** When it was saved, in Reddit's seconds. */
  time: number;
  /**
   * 'maybe-saved' was discarded after it may have been sent, and the wiki's history could not tell.
   * 'unchecked' is about pages that could not be read, or a note to which another change is on its way.
   */
  state: 'holds' | 'undone' | 'maybe-saved' | 'unchecked';
  /** The changes in it that no later one of mine has replaced, and how many of those no longer hold. */
  count: number;
  undoneCount: number;
  /** The first 20, or of an undone one the first 20 that are undone. `now` has the note's user, second and moderator. */
  lines: { change: NoteChange; now: Note[] }[];
  /** Of an undone one: who saved since, newest first, as far as is known. */
  savedSince: Revision[];
  /** Of an undone one: what its button does. */
  action?: string;
  /** Making it again leaves another wording beside ours. */
  keepsBoth: boolean;
  /** The alerts about it, which `discard` dismisses. */
  alerts: string[];
  /** For an alert that has no receipt, as when a change did not find its note: what it says. */
  explanation?: string;
}

export interface RecentChanges {
  subreddit: string;
  types: NoteType[];
  /** When its pages were last known to be current, in seconds. */
  checkedAt: number;
  /** Why they could not be checked now. */
  problem?: Problem;
  /** Newest first. */
  changes: RecentChange[];
}

const edit = v.pipe(
  v.object({ kind: v.literal('edit'), note, to: note }),
  v.check(
    ({ note, to }) => to.text === note.text || to.text.length <= MAX_NOTE_LENGTH,
    `a note holds at most ${MAX_NOTE_LENGTH} characters`,
  ),
  v.transform(({ kind, note, to }) => ({ kind, note, to: { ...note, text: to.text, type: to.type } })),
);

const noteChanges = [
  v.object({ kind: v.literal('add'), note }),
  v.object({ kind: v.literal('remove'), note }),
  edit,
  v.object({ kind: v.literal('move'), note, archived: flag }),
] as const;

const wikiChange = v.variant('kind', [...noteChanges, ...pageChanges]);
const change = v.variant('kind', [...noteChanges, ...nativeChanges]);
const entryOrLine = v.object({ id, index: v.optional(v.number()) });

export const changesRequests = {
  forTabs: {
    change: v.object({ ...sent, user, change }),
    undo: v.object({ ...sent, of: v.array(id) }),
    progress: v.object({ ids: v.array(id) }),
    retry: entryOrLine,
    discard: entryOrLine,
    undiscard: entryOrLine,
  },
  forOurPages: {
    bulkChange: v.object({ ...sent, changes: v.array(wikiChange) }),
    unsent: v.object({ maxLines: v.number() }),
    recentChanges: v.object({ fresh: flag }),
    redo: v.object({ ...sent, of: id }),
  },
};

export interface ChangesReplies {
  change: View;
  /** Drops what is left of the earlier changes `of`, and reverses what they did. Its own id can be undone too. */
  undo: null;
  /** Also "Put back", for what another tool overwrote. */
  retry: null;
  discard: null;
  /** Brings back what `discard` has just dropped. */
  undiscard: null;
  bulkChange: null;
  /** Of these changes: how many still wait, took effect or were so already, and found their note changed or gone. */
  progress: { left: number; done: number; missed: number; mayBeSaved?: boolean; problem?: Problem };
  unsent: Unsent[];
  /** For each subreddit that has any. With `fresh` it first asks Reddit, as far as the budget allows. */
  recentChanges: RecentChanges[];
  /** Makes again what no longer holds of the recent change `of`. */
  redo: null;
}
