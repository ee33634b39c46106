// What teammates have noted.
import * as v from 'valibot';
import type { Note } from '../codec/note';
import type { NoteType } from '../codec/types';
import { id, subreddit, text } from './fields';

export type Happening =
  | { kind: 'note'; note: Note; type: NoteType | null }
  /** All that an edit reason tells. `users` is empty where it names nobody; `noteTime` is the deleted note's date. */
  | { kind: 'deletion'; moderator: string | null; users: string[]; reason: string; noteTime?: number };

export type NewItem = Happening & {
  subreddit: string;
  /** Tells it from the subreddit's other items. */
  key: string;
  /** In seconds. */
  time: number;
  isNew: boolean;
};

/**
 * What has been seen in one subreddit: everything before `since`, and after it these `keys`. A time alone would miss
 * a note that reached the wiki some while after it was written.
 */
const seen = v.object({ subreddit, since: v.number(), keys: v.array(text) });
export type Seen = v.InferOutput<typeof seen>;

/** In lower case: the subreddits where Sidenote is off. */
const except = v.array(text);

export const newNotesRequests = {
  forTabs: {},
  forOurPages: {
    /** `visit` names one opening of the list. What it has marked as seen stays new for it. */
    newNotes: v.object({ except, visit: id }),
    countNewNotes: v.object({ except }),
    updateNewNotes: v.object({ subreddit }),
    markSeen: v.object({ account: text, visit: id, seen: v.array(seen) }),
  },
};

export interface NewNotesReplies {
  /** From the kept pages, with no request to Reddit. */
  newNotes: {
    account: string;
    /** The new ones, then some of the last week's others; each newest first. */
    items: NewItem[];
    /** How many new ones did not fit. */
    omitted: number;
    /** `listedAt` is when each was last asked about, in seconds; 0 is never. */
    subreddits: { name: string; listedAt: number }[];
    /** For `markSeen`, once the list has been shown. */
    seen: Seen[];
  };
  countNewNotes: { notes: number; deletions: number };
  /** Brings one subreddit's pages up to date, while requests are to spare. */
  updateNewNotes: null;
  markSeen: null;
}
