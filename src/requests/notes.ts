// Reading a subreddit's notes.
import * as v from 'valibot';
import type { Note, NoteChange } from '../codec/note';
import type { Rules } from '../codec/rules';
import type { NoteType } from '../codec/types';
import type { Problem } from '../problems';
import { flag, page, subreddit, user, users } from './fields';
import type { Loss, Revision } from './revisions';
import type { Waiting } from './waiting';

export interface ShownNote extends Note {
  waiting?: Waiting;
  /** Set on Reddit's own mod notes; empty while one is being saved. */
  nativeId?: string;
}

/** What is known of one subreddit, apart from its notes. */
export interface SubredditFacts {
  account: string;
  subreddit: string;
  types: NoteType[];
  rules: Rules;
  problem?: Problem;
  /** There is no copy of the notes, so an empty list means nothing. `problem.retryAt` says when one may come. */
  isUnread: boolean;
  /** False while `types` and `rules` are only the defaults, because the team's own have not been read. */
  hasSettings: boolean;
  /** The page with the team's types cannot be parsed, so they are the defaults. */
  isConfigDamaged: boolean;
  /** When the notes were last known to be current, in seconds. Set after five minutes, or if Reddit is out of reach. */
  keptAt?: number;
  /** Set when the notes come from the last readable revision of a damaged page: its time. */
  readableAt?: number;
  /** The pages that have lost their notes or settings, until those are back or a moderator says that it was meant. */
  losses?: Loss[];
  wasPublic: boolean;
  /** The team archives notes to put them out of sight, not to make room. */
  hidesArchived: boolean;
  /** How full the page is, from 0 to 1; null where it cannot fill up. */
  fullness: number | null;
}

/** What a tab learns about one subreddit. */
export interface View extends SubredditFacts {
  /** One list for each user asked about, in that order. */
  notes: ShownNote[][];
  /** For each of those users, the other subreddits whose kept pages have notes on them. */
  elsewhere: string[][];
}

/** The manager fetches notes a page at a time, and again only when that page's version changes. */
export interface Outline extends SubredditFacts {
  parts: { page: string; version: string; revision: string; readable?: Revision }[];
  /** False until the layout, the types, the rules and every archive page have been read. */
  isWhole: boolean;
  /** How many waiting changes will put a note among the live ones. `pending` leaves out the largest. */
  incoming: number;
  pending: { change: NoteChange; mark: { waiting: Waiting } }[];
}

export const notesRequests = {
  forTabs: {
    /** `isInFeed` says that the page is not that subreddit's own. */
    notes: v.object({ subreddit, users, isInFeed: v.optional(flag) }),
    notesElsewhere: v.object({ subreddit, user }),
    /** `users` are those in view. Without them, everybody is. */
    refresh: v.object({ subreddit, when: v.picklist(['if old', 'now', 'everything now']), users: v.optional(users) }),
    dismissWasPublic: v.object({ subreddit }),
  },
  forOurPages: {
    count: v.object({ subreddit, load: flag }),
    outline: v.object({ subreddit, fresh: v.optional(flag) }),
    notesOnPage: v.object({ subreddit, page }),
    requestsLeft: v.object({}),
  },
};

export interface NotesReplies {
  /** Answers from the kept pages where there are any, then looks for changes. */
  notes: View;
  /** For looking through many subreddits, where older notes will do. */
  notesElsewhere: View;
  /** A tab in view says 'if old' every 30 seconds, the panel 'now', and the manager 'everything now'. */
  refresh: null;
  dismissWasPublic: null;
  /** Without `load` it makes no request, and the count is null where no page is kept. */
  count: SubredditFacts & { count: number | null };
  /** Reads what is missing while the budget allows; if not, `problem` is 'rate-limited' and says when to ask again. */
  outline: Outline;
  notesOnPage: Note[];
  /** Costs no request. `spare` is what long work may still use; `renewsAt` is null until a window begins. */
  requestsLeft: { left: number; spare: number; renewsAt: number | null };
}
