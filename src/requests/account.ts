// Who is signed in, and whether Sidenote works for them.
import * as v from 'valibot';
import type { Problem } from '../problems';
import { flag, subreddit, text } from './fields';

export interface CheckLine {
  name: string;
  result: 'passed' | 'failed' | 'not tried';
  /** What that means for the moderator. It holds no names, notes or tokens. */
  detail: string;
}

export const accountRequests = {
  forTabs: {
    account: v.object({ fresh: flag }),
    openOptions: v.object({ route: v.pipe(text, v.regex(/^[\w/.-]*$/)) }),
    /** Chrome tells tabs, but not the worker, that the connection is back. */
    online: v.object({}),
    badgesHidden: v.object({ areHidden: flag }),
  },
  forOurPages: {
    wikiProblems: v.object({}),
    check: v.object({ subreddit: v.optional(subreddit) }),
    diagnostics: v.object({}),
  },
};

export interface AccountReplies {
  /** With Reddit out of reach it answers from the kept list, even when asked for a fresh one. */
  account: { name: string; subreddits: string[]; withoutWiki: string[] };
  openOptions: null;
  online: null;
  badgesHidden: null;
  /** Why the wikis of the first few subreddits cannot be used, where they cannot. */
  wikiProblems: { subreddit: string; problem: Problem }[];
  check: CheckLine[];
  diagnostics: { unsent: string[]; recentErrors: object[] };
}
