// What Reddit itself has on a user.
import * as v from 'valibot';
import type { Copy } from '../codec/copies';
import { MAX_COPIES_AT_ONCE } from '../codec/labels';
import type { Note } from '../codec/note';
import type { Problem } from '../problems';
import type { Restriction, RestrictionKind } from './bans';
import { flag, id, note, sent, subreddit, text, user, users } from './fields';
import type { ShownNote } from './notes';

/** Something that a moderator did, from Reddit's record. */
export interface Action extends Pick<Note, 'time' | 'moderator' | 'link' | 'text'> {
  id: string;
  kind: 'removal' | 'approval' | RestrictionKind;
  /** Such as 'Comment removed'. */
  title: string;
}

/** What Reddit itself has on a user. */
export interface History {
  /** Reddit's own notes, without those that are copies of usernotes. */
  notes: ShownNote[];
  /** By the `keyOf` of each usernote that has any, as it is shown. */
  copies: [key: string, copies: Copy<ShownNote>[]][];
  actions: Action[];
  /** Such as '3 removals'. */
  summary: string[];
  restrictions: Restriction[];
  /** It was not fetched, to save requests. */
  isLeftOut: boolean;
  /** Why it could not be fetched. */
  problem?: Problem;
}

/** What the manager says before it copies notes to Reddit. */
export interface CopyTerms {
  /** Why nothing can be copied. */
  refusal?: string;
  /** How many requests copies may use before the budget is next renewed. */
  spare: number;
}

const copied = v.object({ ...note.entries, user });

export const recordRequests = {
  forTabs: {
    history: v.object({ subreddit, user, opening: id, isWanted: v.optional(flag) }),
    threadOf: v.object({ comment: v.pipe(text, v.regex(/^t1_\w+$/)) }),
    newestNativeNotes: v.object({ subreddit, users }),
    copyToReddit: v.object({ ...sent, note: copied }),
  },
  forOurPages: {
    copyTerms: v.object({ subreddit }),
    copyAllToReddit: v.object({ ...sent, notes: v.pipe(v.array(copied), v.maxLength(MAX_COPIES_AT_ONCE)) }),
  },
};

export interface RecordReplies {
  /** Asks Reddit at most once for each `opening`, an id that the panel makes. `isWanted` fetches what was left out. */
  history: History;
  /** The address of a comment, by its `t1_` id; null where Reddit does not know it. */
  threadOf: string | null;
  /** Without copies of usernotes. Null for a user of whom Reddit did not tell. */
  newestNativeNotes: (ShownNote[] | null)[];
  /** The copy waits on disk like any change, and is not made if Reddit has one already. */
  copyToReddit: null;
  copyTerms: CopyTerms;
  copyAllToReddit: null;
}
