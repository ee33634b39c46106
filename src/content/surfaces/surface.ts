export interface Target {
  user: string | null | undefined;
  subreddit: string | null | undefined;
  /** The address or path that a new note links to. */
  link: string | null | undefined;
  /** The badge goes after this element, unless `position` says otherwise. */
  anchor: Element | null | undefined;
  position?: InsertPosition;
  /** The link whose plain click may open the panel. */
  name?: Element | null;
  /** Named in somebody's text, and so worth a badge only if they have notes. */
  isMention?: boolean;
  /** The name at the top of a profile, which belongs to no subreddit. */
  isProfile?: boolean;
}

/** The parts of a comment or post, as far as the page shows them. */
export interface Content {
  isComment: boolean;
  /** The post's, also for a comment. */
  title?: Element | null;
  body?: Element | null;
  linksTo?: string | null;
}

export interface Surface {
  id: string;
  selector: string;
  /** It reads a bare name, and gives way to an item around it that has its badge. */
  givesWay?: boolean;
  /** No other name in the item gets a badge, even if this finds none. */
  isFinal?: boolean;
  /** Called again whenever the item changes. Anything missing means no badge, for now. */
  read(item: Element): Target | null;
  /** Only a surface that is sure that the item is its user's own has this. It lets the panel quote and remove it. */
  content?(item: Element): Content;
}

/** Also reads the address of a moderation page. */
export const subredditIn = (address: string | null | undefined) =>
  /(?:^|reddit\.com)\/(?:r|mod(?!\/queue))\/(\w+)(?:\/|$)/.exec(address ?? '')?.[1];

export const hrefIn = (item: Element, selector: string) => item.querySelector(selector)?.getAttribute('href');

/** The path of a post or comment, from ids with or without their `t3_` and `t1_`. */
export function pathTo(post: string | null | undefined, comment?: string | null) {
  const bare = (id: string) => id.replace(/^t\d_/, '');
  return post ? `/comments/${bare(post)}${comment && !comment.startsWith('t3_') ? `/_/${bare(comment)}` : ''}` : null;
}

/** Reddit's own wrapper around a name, which opens its card for moderators. Known by its attributes if renamed. */
export const CARD_OPENER = ':is(mod-notes-opener, [user-name][subreddit-name])';

/** Its other copies wrap the avatar and the hover card. */
export const OPENER = `${CARD_OPENER}:not([slot=commentAvatar] *, [slot=content] *)`;

const WRAPPERS = `${CARD_OPENER}, faceplate-hovercard, rpl-hovercard, .author-hovercard-trigger, [slot=authorName]`;

/** The outermost thing around a name that reacts to the pointer, so that the badge stays outside it. */
export function outsideWrappers(name: Element | null | undefined): Element | null | undefined {
  const wrapper = name?.parentElement?.closest(WRAPPERS);
  return wrapper ? outsideWrappers(wrapper) : name;
}

/** The first match that belongs to `item` itself, not to a reply or a crossposted post inside it. */
export function ownPart(item: Element, selector: string): Element | null {
  const part = item.querySelector(selector);
  return part?.closest(item.localName) === item ? part : null;
}

/** The title of the post in today's design that has this fullname, if that post is on the page. */
export function titleOfPost(fullname: string | null) {
  const post = fullname ? document.getElementById(fullname) : null;
  return post && ownPart(post, '[slot=title]');
}
