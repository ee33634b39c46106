// Notes that are typed in the panel.
import * as v from 'valibot';
import { linkToUrl, urlToLink } from '../codec/links';
import type { Problem } from '../problems';
import { orders } from './bans';
import { flag, id, note, sent, subreddit, text, user } from './fields';
import type { View } from './notes';

/** How a note for another subreddit has fared. */
export interface Outcome {
  text: string;
  isFailure?: boolean;
  mayRetry?: boolean;
  /** An accepted note, of which `noteOutcome` tells more. */
  note?: { subreddit: string; id: string };
}

/** How a change that was made in the panel has fared, from what is on disk. */
export interface ChangeOutcome {
  /** 'stuck' needs the moderator; 'missed' found its note changed or gone, or was discarded. */
  state: 'saving' | 'saved' | 'stuck' | 'missed';
  /** Why it waits. */
  problem?: Problem;
  /** All that, in words that suit a new note. */
  text: string;
}

const MAX_TYPE_LENGTH = 200;
const MAX_LINK_LENGTH = 300;

const leadsToReddit = (link: string) => urlToLink(linkToUrl(link) ?? '') !== null;

/** A note as it was typed: the worker adds who and when. `mayLink` says that there is something to link to. */
const typed = {
  ...sent,
  note: v.object({
    user,
    text,
    type: v.nullable(v.pipe(text, v.maxLength(MAX_TYPE_LENGTH))),
    link: v.nullable(
      v.pipe(text, v.maxLength(MAX_LINK_LENGTH), v.check(leadsToReddit, 'a note links only to a page of Reddit’s')),
    ),
  }),
  saveTo: v.picklist(['wiki', 'reddit', 'both']),
  mayLink: flag,
};

export const panelRequests = {
  forTabs: {
    saveNote: v.object({
      ...typed,
      replaces: v.optional(note),
      orders: v.optional(orders, []),
    }),
    copyNote: v.object({ ...typed, label: text }),
    noteOutcome: v.object({ subreddit, id }),
  },
  forOurPages: {},
};

export interface PanelReplies {
  /** Holds a new note or an edit to the team's rules, and answers once it and its orders are on disk. */
  saveNote: View;
  /** For another subreddit, whose type is found by its key or else by `label`. */
  copyNote: Outcome;
  /** For any change's id. */
  noteOutcome: ChangeOutcome;
}
