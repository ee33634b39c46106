// What a Reddit tab knows of its page: for the panel, and for `tabs.sendMessage(id, question)`.

/** `status` is answered with a `TabStatus`, and `check` with a `TabCheck`. Neither asks Reddit anything. */
export interface TabQuestion {
  tab: 'status' | 'check';
}

export interface TabStatus {
  /** The one that the page's address names, moderated or not. */
  subreddit: string | null;
  /** Names on show that should have a badge, counted from the page and not from the badges. */
  authors: number;
  badges: number;
  /** Painted, and neither cut off nor covered. One that is scrolled out of view counts. */
  visibleBadges: number;
  /** The surfaces that placed those badges. */
  surfaces: string[];
}

export interface TabCheck extends TabStatus {
  /** Null where it could not be tried. */
  isPanelVisible: boolean | null;
}

/** The comment or post beside which a panel was opened, where that is certainly the user's own. Read from the page. */
export interface OwnItem {
  /** Such as `t1_abc` for a comment, or `t3_abc` for a post. */
  fullname: string;
  /** In the stored form, such as `l,post,comment`. */
  link: string;
  /** The post's, also for a comment. Like the next two, it is null where the page does not show it. */
  title: string | null;
  /** Plain text, with a blank line between paragraphs. */
  body: string | null;
  /** The address that a post links to. */
  linksTo: string | null;
  /** What the panel should leave readable. */
  element: Element;
  /** Shows on the page that it has been removed. */
  markRemoved(): void;
}
