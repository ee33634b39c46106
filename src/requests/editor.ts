// Reddit's own wiki editor, through which changes can be saved without the API.
import * as v from 'valibot';
import { subreddit, user } from './fields';

/** A little more than a page can hold. */
const LONGEST_PAGE = 1_100_000;

/** The page `usernotes` as Reddit put it into the editor. The revision is empty where there is none. */
const served = v.object({
  text: v.pipe(v.string(), v.maxLength(LONGEST_PAGE)),
  revision: v.pipe(v.string(), v.regex(/^[\w-]{0,64}$/)),
});

const editor = v.object({
  subreddit,
  /** Who is signed in, by the page's own header. */
  account: v.optional(user),
  served: v.optional(served),
});

export type Served = v.InferOutput<typeof served>;

export interface EditorState {
  /** How many changes wait for this subreddit's wiki. */
  waiting: number;
  /** Empty where there is nothing to say. */
  message: string;
  isRefusal?: boolean;
  filled?: { text: string; reason: string };
}

export const editorRequests = {
  forTabs: { editorOpened: editor, fillEditor: editor, filledIn: v.object({ subreddit }) },
  forOurPages: {},
};

export interface EditorReplies {
  editorOpened: EditorState;
  fillEditor: EditorState;
  /** Whether changes were filled in that have not been seen on the page since. */
  filledIn: boolean;
}
