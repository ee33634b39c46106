// The tokens of a team's ban macro: Toolbox's, NXG's, and our own {days}.
import { linkToUrl } from './links.js';

/** The user's own comment or post, as the page shows it. */
interface Item {
  fullname: string;
  link: string;
  title: string | null;
  body: string | null;
  linksTo: string | null;
}

export interface Occasion {
  subreddit: string;
  user: string;
  moderator: string;
  /** Null wherever the words beside the name may be somebody else's. */
  item: Item | null;
  /** Null until it has been chosen. */
  length: number | 'permanent' | null;
}

/** A backslash makes a brace plain text. */
const TOKEN = /(?<!\\)\{([a-z]\w*)(?::([^{}]*))?\}/gi;

/** Escaped as Markdown, a brace in the user's own words does not pass for a token. */
const plain = (text: string) => text.replaceAll('{', '\\{');
const quoted = (text: string) => plain(text).replace(/^/gm, '> ');
/** A bracket would end the Markdown link that these tokens are meant for. */
const encoded = (text: string) => new URLSearchParams({ text }).toString().slice('text='.length).replaceAll('+', '%20');

function itemValues({ fullname, link, title, body, linksTo }: Item) {
  const url = linkToUrl(link);
  const target = linksTo && URL.canParse(linksTo) ? linksTo : url;
  const isComment = fullname.startsWith('t1_');
  // A post may have no text of its own, but a comment always has.
  const text = isComment ? body : (body ?? '');
  return {
    kind: isComment ? 'comment' : 'post',
    id: fullname,
    url,
    permalink: url,
    link: target && plain(target),
    domain: target && new URL(target).hostname.replace(/^www\./, ''),
    title: title && plain(title),
    uri_title: title && encoded(title),
    body: text && quoted(text),
    raw_body: text && plain(text),
    uri_body: text && encoded(text),
  };
}

function valuesOf({ subreddit, user, moderator, item, length }: Occasion) {
  const home = `https://www.reddit.com/r/${subreddit}`;
  const values = {
    subreddit,
    author: user,
    user,
    mod: moderator,
    days: typeof length === 'number' ? String(length) : null,
    rules: `${home}/about/rules`,
    sidebar: `${home}/about/sidebar`,
    wiki: `${home}/wiki/index`,
    modmail: `https://www.reddit.com/message/compose?to=/r/${subreddit}`,
    ...(item && itemValues(item)),
  };
  return new Map(Object.entries(values));
}

/** A token without a value stays as it is, for the form to point out. Filling twice equals filling once. */
export function fillMacro(macro: string, occasion: Occasion): string {
  const values = valuesOf(occasion);
  const worded =
    occasion.length === 'permanent' ? macro.replace(/\bfor \{days\} day(s|\(s\))?/gi, 'permanently') : macro;
  return worded.replace(TOKEN, (token, name: string, page: string | undefined, at: number) => {
    const key = name.toLowerCase();
    if (page !== undefined)
      return key === 'wiki' ? `https://www.reddit.com/r/${occasion.subreddit}/wiki/${page.trim()}` : token;
    const value = values.get(key) ?? token;
    const isQuotation = key === 'body' && value.startsWith('>');
    return isQuotation ? setApart(value, worded.slice(0, at), worded.slice(at + token.length)) : value;
  });
}

/** Markdown quotes only from the start of a line, and goes on quoting until a blank one. */
function setApart(quotation: string, before: string, after: string) {
  const opening = /(^|\n)[ >]*$/.test(before) ? '' : '\n\n';
  const closing = /^\s*$|^\r?\n\r?\n/.test(after) ? '' : '\n\n';
  return opening + quotation + closing;
}

/** The tokens that are left in a text, such as `{title}, {kind}`. */
export const unfilledIn = (text: string) => text.match(TOKEN)?.join(', ');

const EXAMPLE: Occasion = {
  subreddit: 'example',
  user: 'user',
  moderator: 'moderator',
  item: { fullname: 't3_abc', link: 'l,abc', title: 'title', body: 'body', linksTo: null },
  length: 1,
};

/** The tokens in a macro that nothing will ever fill. */
export const unknownTokensIn = (macro: string) => unfilledIn(fillMacro(macro, EXAMPLE));

/** A length that the message names, such as `7 days`, where it does not also name the ban's own. */
export function otherLengthIn(message: string, length: Occasion['length']): string | undefined {
  const ownWords = message.replace(/^>.*/gm, '');
  const named = [...ownWords.matchAll(/\b(\d+)[ -]days?\b|\bpermanently\b/gi)];
  const isRight = named.some(([, days]) => (days ? Number(days) : 'permanent') === length);
  return isRight || length === null ? undefined : named[0]?.[0];
}
