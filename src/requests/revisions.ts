// A page's history, and what a restore needs to know.
import * as v from 'valibot';
import type { NoteChange } from '../codec/note';
import type { Page } from '../codec/wiki/layout';
import type { Revision as WikiRevision } from '../codec/wiki/reasons';
import type { Problem } from '../problems';
import { flag, id, page, subreddit } from './fields';
import { anyPage } from './page-changes';

export type Revision = Omit<WikiRevision, 'page'>;

/** A page that has lost its notes, or its settings. */
export interface Loss {
  page: string;
  /** The save that did it, where the history still has that. */
  by?: Revision;
  wasRemoved: boolean;
  /** How many of its notes are not on the wiki. Undefined for a page of settings. */
  missing?: number;
}

/** A page as it once was. */
export interface OldPage {
  page: string;
  revision: Revision;
  text: string;
}

export interface WikiNow {
  account: string;
  subreddit: string;
  pages: Page[];
  losses: Loss[];
  /** What those pages held before, oldest first: as History has it, and as this browser had kept it. */
  inHistory: OldPage[];
  inBrowser: OldPage[];
  /** Why Reddit could not be asked. The pages are then the kept ones, last known to be current at `keptAt`. */
  problem?: Problem;
  keptAt?: number;
}

export const revisionsRequests = {
  forTabs: {},
  forOurPages: {
    revisions: v.object({ subreddit, page: anyPage, after: v.nullable(id) }),
    changesIn: v.object({ subreddit, page, revision: id, earlier: v.pipe(v.array(id), v.maxLength(10)) }),
    textAt: v.object({ subreddit, page, revision: id }),
    wikiNow: v.object({ subreddit, isUrgent: v.optional(flag) }),
    pageNow: v.object({ subreddit, page: anyPage }),
    searchHistory: v.object({ subreddit, page: anyPage }),
    dismissLosses: v.object({ subreddit, pages: v.array(anyPage) }),
  },
};

export interface RevisionsReplies {
  revisions: { items: Revision[]; after: string | null };
  changesIn: NoteChange[];
  textAt: string;
  /** Every page that the team uses, as Reddit has it now: without unsent changes, and checked to exist. */
  wikiNow: WikiNow;
  /** For a page that is in use only once another has been restored. */
  pageNow: Page;
  /** The newest revision that held much more than the page does now. */
  searchHistory: OldPage | null;
  /** Ends the notice about these pages, and drops this browser's copies of what they lost. */
  dismissLosses: null;
}
