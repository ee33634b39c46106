// A page's history.
import * as v from 'valibot';
import type { Note, NoteChange } from '../codec/note';
import { id, page, subreddit } from './fields';

export interface Revision {
  id: string;
  time: number;
  author: string | null;
  reason: string;
}

export const revisionsRequests = {
  forTabs: {},
  forOurPages: {
    revisions: v.object({ subreddit, page, after: v.nullable(id) }),
    changesIn: v.object({ subreddit, page, revision: id, earlier: v.array(id) }),
    notesAt: v.object({ subreddit, page, revision: id }),
  },
};

export interface RevisionsReplies {
  revisions: { items: Revision[]; after: string | null };
  changesIn: NoteChange[];
  notesAt: Note[];
}
