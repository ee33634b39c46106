// What Reddit itself has on a user.
import * as v from 'valibot';
import type { Note } from '../codec/note';
import type { Problem } from '../problems';
import type { Restriction, RestrictionKind } from './bans';
import { id, subreddit, text, user, users } from './fields';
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
  notes: ShownNote[];
  actions: Action[];
  /** Such as '3 removals'. */
  summary: string[];
  restrictions: Restriction[];
  /** Why it could not be fetched. */
  problem?: Problem;
}

export const recordRequests = {
  forTabs: {
    history: v.object({ subreddit, user, opening: id }),
    threadOf: v.object({ comment: v.pipe(text, v.regex(/^t1_\w+$/)) }),
    newestNativeNotes: v.object({ subreddit, users }),
  },
  forOurPages: {},
};

export interface RecordReplies {
  /** Asks Reddit once for each `opening`, which is an id that the panel makes. */
  history: History;
  /** The address of a comment, by its `t1_` id; null where Reddit does not know it. */
  threadOf: string | null;
  newestNativeNotes: ShownNote[][];
}
