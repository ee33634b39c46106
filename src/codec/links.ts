const REDDIT = 'https://www.reddit.com';

/** An id is in base 36 and lower case, of any length. One or two letters alone are a part of a path, or a language. */
const ID = /^(?![a-z]{1,2}$)[a-z\d]+$/;
/** What a misread address leaves that has the form of an id. */
const LOOKALIKE = /^(user|comments?|undefined|null)$/;

const isId = (text = '') => ID.test(text) && !LOOKALIKE.test(text);

function idsIn(link: string | null): (string | undefined)[] {
  const [, post, comment] = /^l,(\w+)(?:,([\w-]*))?$/.exec(link ?? '') ?? [];
  if (!isId(post)) return [];
  return isId(comment) ? [post, comment] : [post];
}

const shortLink = (link: string) => (idsIn(link).length ? `l,${idsIn(link).join(',')}` : null);

/** Where a stored link leads; null when it is no web address and may only be shown as text. */
export function linkToUrl(link: string | null): string | null {
  if (!link) return null;
  const [post, comment] = idsIn(link);
  if (post) return `${REDDIT}/comments/${post}${comment ? `/_/${comment}` : ''}`;
  if (link.startsWith('m,') && isId(link.slice(2))) return `${REDDIT}/message/messages/${link.slice(2)}`;
  if (/^\/(r|u|user|comments|message)\//.test(link)) return REDDIT + link;
  return /^https?:\/\//i.test(link) && URL.canParse(link) ? link : null;
}

/** The stored form of a Reddit address or path; null for anything Toolbox would drop. */
export function urlToLink(address: string): string | null {
  if (!URL.canParse(address, REDDIT)) return null;
  const { protocol, hostname, pathname } = new URL(address, REDDIT);
  if (protocol !== 'https:' && protocol !== 'http:') return null;
  if (hostname === 'redd.it')
    return /^\/\w+\/?$/.test(pathname) ? shortLink(`l,${pathname.replaceAll('/', '')}`) : null;
  if (hostname !== 'reddit.com' && !hostname.endsWith('.reddit.com')) return null;

  const [, post, comment] =
    /^(?:\/(?:r|u|user)\/[^/]+)?\/(?:comments|gallery)\/(\w+)(?:\/[^/]*\/([\w-]+))?/.exec(pathname) ?? [];
  if (post) return shortLink(`l,${post},${comment ?? ''}`);
  const [, thread] = /^(?:\/r\/\w+)?\/message\/messages\/(\w+)/.exec(pathname) ?? [];
  if (isId(thread)) return `m,${thread}`;
  return /^\/mail\/\w+\/\w+/.test(pathname) ? `https://mod.reddit.com${pathname}` : null;
}

/** Reddit's id (`t1_` or `t3_`) of the comment or post that a stored link names. */
export function linkToFullname(link: string | null): string | null {
  const [post, comment] = idsIn(link);
  if (comment) return `t1_${comment}`;
  return post ? `t3_${post}` : null;
}

/** The name in a profile's address. */
export const userIn = (address: string | null | undefined) => /\/u(?:ser)?\/([\w-]+)/.exec(address ?? '')?.[1];
