// What the kept pages suggest.
import * as v from 'valibot';
import { subreddit, user, users } from './fields';
import type { ShownNote } from './notes';

export interface UsualNote {
  /** As it would be typed: without entities, a pin or a ban's length. */
  text: string;
  /** The key of the type that it most often has. */
  type: string | null;
}

export const hintsRequests = {
  forTabs: {
    usualNotes: v.object({ subreddit }),
    notesNaming: v.object({ subreddit, users }),
    whereNoted: v.object({ user, mayRead: v.optional(v.array(subreddit), []) }),
  },
  forOurPages: {},
};

export interface HintsReplies {
  /** The texts that the team has lately used more than once, the most usual first. */
  usualNotes: UsualNote[];
  /** For each user, the notes on other users that name them, newest first. A note's `user` is that other account. */
  notesNaming: ShownNote[][];
  /**
   * The subreddits of which a copy is kept: those with live notes on the user, and all of them. It asks Reddit nothing,
   * unless none has any and only a few of `mayRead` lack a copy. Those are then read, until one has notes.
   */
  whereNoted: { noted: string[]; kept: string[] };
}
