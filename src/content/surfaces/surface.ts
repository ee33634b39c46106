export interface Target {
  user: string | null | undefined;
  subreddit: string | null | undefined;
  /** The address or path that a new note links to. */
  link: string | null;
  /** The badge goes after this element, or before it. */
  anchor: Element | null | undefined;
  before?: boolean;
  /** The link whose plain click opens the panel, where Reddit has no use for that click. */
  name?: Element | null;
}

export interface Surface {
  id: string;
  selector: string;
  /** Called again whenever the item changes. Anything missing means no badge, for now. */
  read(item: Element): Target | null;
}

export const subredditIn = (address: string | null) => /(?:^|reddit\.com)\/r\/(\w+)(?:\/|$)/.exec(address ?? '')?.[1];

/** The path of a post or comment, from ids with or without their `t3_` and `t1_`. */
export function pathTo(post: string | null | undefined, comment?: string | null) {
  const bare = (id: string) => id.replace(/^t\d_/, '');
  return post ? `/comments/${bare(post)}${comment && !comment.startsWith('t3_') ? `/_/${bare(comment)}` : ''}` : null;
}

/** The outermost thing around a name that reacts to the pointer, so that the badge stays outside it. */
export function outsideWrappers(name: Element | null, item: Element): Element | null {
  let outermost = name;
  for (let parent = name?.parentElement; parent && parent !== item; parent = parent.parentElement) {
    if (parent.matches('mod-notes-opener, faceplate-hovercard, .author-hovercard-trigger, [slot=authorName]'))
      outermost = parent;
  }
  return outermost;
}

/** The first match that belongs to `item` itself, not to a reply or a crossposted post inside it. */
export function ownPart(item: Element, selector: string): Element | null {
  const part = item.querySelector(selector);
  return part?.closest(item.localName) === item ? part : null;
}

/** Reddit's own wrapper around a visible name. Its other copies wrap the avatar and the hover card. */
export const OPENER = 'mod-notes-opener[user-name]:not([slot=commentAvatar] *, [slot=content] *)';
