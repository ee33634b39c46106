import type { OwnItem } from '../../tab';

/** Whom a panel is about, and what it was opened on. */
export interface Subject {
  user: string;
  subreddit: string;
  /** What a new note links to, in stored form. */
  link: string | null;
  /** Set only where that comment or post is certainly the user's own. */
  item?: OwnItem | null;
}
