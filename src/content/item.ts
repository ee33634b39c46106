// Reads a user's own comment or post from the page, so that a ban's message costs no request.
import { linkToFullname, urlToLink } from '../codec/links';
import type { OwnItem } from '../tab';
import { type Badge, HOST } from './mount';
import { contentOf } from './surfaces';

const REMOVED_CLASS = 'sidenote-removed';

/** Works on a copy, since `innerText` would include our badges and lose the breaks of a folded comment. */
function plainText(part: Element) {
  const copy = part.cloneNode(true) as Element;
  for (const badge of copy.querySelectorAll(HOST)) badge.remove();
  for (const lineBreak of copy.querySelectorAll('br')) lineBreak.replaceWith('\n');
  // What the user quoted must not pass for their own words.
  for (const quoted of copy.querySelectorAll('blockquote p')) quoted.prepend('> ');
  for (const block of copy.querySelectorAll('p, li, pre, tr, h1, h2, h3, h4, h5, h6')) block.append('\n\n');
  return copy.textContent
    .replace(/[^\S\n]*\n[^\S\n]*/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/> \s+|>\n/g, '> ')
    .trim();
}

function markRemoved({ host }: Badge, parts: (Element | null | undefined)[]) {
  for (const part of parts) part?.setAttribute('data-sidenote-removed', '');
  if (host.nextElementSibling?.className === REMOVED_CLASS) return;
  const { slot } = host;
  host.after(Object.assign(document.createElement('span'), { className: REMOVED_CLASS, textContent: 'Removed', slot }));
}

/** Null for a name in somebody else's text, and wherever the markup leaves a doubt about whose item it is. */
export function ownItemOf(badge: Badge): OwnItem | null {
  const { item, target } = badge;
  const link = urlToLink(target.link ?? '');
  const fullname = linkToFullname(link);
  const content = target.isMention ? null : contentOf(item);
  if (!link || !fullname || !content) return null;
  // An item whose link has no comment in it would have its post removed instead.
  if (content.isComment !== fullname.startsWith('t1_')) return null;
  const { title, body, linksTo = null } = content;
  return {
    fullname,
    link,
    title: title ? plainText(title) : null,
    body: body ? plainText(body) : null,
    linksTo,
    element: body ?? (content.isComment ? null : title) ?? item,
    markRemoved: () => markRemoved(badge, content.isComment ? [body] : [title, body]),
  };
}
