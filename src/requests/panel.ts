// Notes that are typed in the panel.
import * as v from 'valibot';
import { ban, type Outcome } from './bans';
import { flag, id, note, sent, subreddit, text, user } from './fields';
import type { View } from './notes';

/** A note as it was typed. `mayLink` says that there is something to link to. */
const typed = {
  ...sent,
  note: v.object({ ...note.entries, user }),
  saveTo: v.picklist(['wiki', 'reddit', 'both']),
  mayLink: flag,
};

export const panelRequests = {
  forTabs: {
    saveNote: v.object({ ...typed, replaces: v.optional(note), bans: v.array(v.object(ban)) }),
    copyNote: v.object({ ...typed, label: text }),
    noteOutcome: v.object({ subreddit, id }),
  },
  forOurPages: {},
};

export interface PanelReplies {
  /** Holds a new note or an edit to the team's rules. `bans` are only checked, so that a slip in one saves nothing. */
  saveNote: View;
  /** For another subreddit, whose type is found by its key or else by `label`. */
  copyNote: Outcome;
  noteOutcome: Outcome;
}
