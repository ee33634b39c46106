import { firstByline, isAside, isByline, isInText, isLabelledAd, nameIn, PROFILE_LINK } from './names';
import { outsideWrappers, type Surface, subredditIn } from './surface';
import { userList } from './user-list';

const PERMALINK = /\/comments\/\w/;
const MAIN = 'main, [role=main]';

const precedes = (one: Element, other: Element) =>
  one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;

const isAuthor = (link: Element) => isByline(link) && !link.closest('[slot=content], [hidden]');

function permalinkOf(link: Element) {
  const address = link.getAttribute('href') ?? '';
  return PERMALINK.test(address) && !isInText(link) ? address : undefined;
}

/** The permalink in `part` that goes with the name. Null if there is none and the part holds another author. */
function permalinkIn(part: Element, name: Element) {
  // One iterator serves both loops, so the second goes on after the name.
  const links = part.getElementsByTagName('a')[Symbol.iterator]();
  let title: string | undefined;
  for (const link of links) {
    if (link === name) break;
    if (isAuthor(link)) return null;
    title = permalinkOf(link) ?? title;
  }
  const stated = part.getAttribute('permalink') ?? part.getAttribute('data-permalink');
  if (stated) return stated;
  // One after the name is preferred, since a title may lead to another thread.
  for (const link of links) {
    if (isAuthor(link)) return title ?? null;
    const address = permalinkOf(link);
    if (address) return address;
  }
  return title;
}

/** Looks outwards for the smallest part of the page that holds the name, as its first, and a permalink. */
function permalinkBeside(name: Element) {
  const { body } = document;
  for (let part = name.parentElement; part && part !== body; part = part.parentElement) {
    let link = permalinkIn(part, name);
    if (link === null) return;
    // A thread's own post does not link to itself. Its name stands above the heading.
    const heading = !link && PERMALINK.test(location.pathname) && part.querySelector('h1');
    if (heading && precedes(name, heading)) link = location.pathname;
    if (!link) continue;
    // Old Reddit's header has the moderator's own name, and a tab that links to the thread.
    const isHeader = part.parentElement === body && !part.matches(MAIN) && !part.querySelector('time');
    return isHeader || isLabelledAd(part) ? undefined : link;
  }
}

/** Such as the moderator who banned the first. A row is known by a neighbour with as many names. */
function isSecondInRow(name: Element) {
  const count = (part: Element | null) => part?.querySelectorAll(PROFILE_LINK).length;
  let row = name.parentElement;
  while (row && firstByline(row) === name) row = row.parentElement;
  return (
    row && (row.matches('tr') || [row.previousElementSibling, row.nextElementSibling].map(count).includes(count(row)))
  );
}

/** Whether a moderation page is about this user, who may then have no permalink. */
function isListed(name: Element) {
  const [, page] = /^\/(?:mod\/\w+|r\/\w+\/about)\/(\w+)/.exec(location.pathname) ?? [];
  if (!page || document.querySelector(userList.selector)) return false;
  if (/queue|reports|spam|edited|unmoderated/.test(page) && document.querySelector('a[href*="/comments/"]'))
    return false;
  if (page !== 'log' && isSecondInRow(name)) return false;
  return Boolean(name.closest(`${MAIN}, table`)) || !document.querySelector(`${MAIN}, table`);
}

/** In a log, the moderator's column comes before what they acted on. */
const isActor = (name: Element) =>
  /\/log\/?$/.test(location.pathname) &&
  name.closest('td')?.matches(':has(~ td a), :nth-child(-n + 2):not(:last-child)');

// Any page, whatever its elements are called: a link to a profile, beside a permalink or on a moderation page.
export const lastResort: Surface = {
  id: 'last-resort',
  selector: PROFILE_LINK,
  givesWay: true,
  read(name) {
    if (!isByline(name) || isAside(name) || isActor(name)) return null;
    const link = permalinkBeside(name);
    if (!link && !isListed(name)) return null;
    // A post on somebody's profile belongs to no subreddit.
    const subreddit = subredditIn(link && /\/(r|u|user)\/[\w-]+\/comments\//.test(link) ? link : location.pathname);
    return { user: nameIn(name), subreddit, link, name, anchor: outsideWrappers(name) };
  },
};
