// Reads single cells, as people and programs write them.
import { linkToUrl, urlToLink } from '../../codec/links';
import { USERNAME } from '../../codec/note';

/** As spreadsheets in several languages write a yes or a no. */
export const YES = /^(yes|y|true|1|x|✓|archived|wahr|vrai|verdadero|ja|oui)$/i;
export const NO = /^(no|n|false|0|-|n\/a|active|live|falsch|faux|falso|nein|non|)$/i;

/** What people and programs write for nothing. */
const NOTHING = /^(#?n\/a|n\.a\.|null|nan|nat|none|unknown|undefined|[-–—?]+|0|)$/i;

export const known = (cell: string) => (NOTHING.test(cell.trim()) ? '' : cell);

/** Old pages have notes on "[deleted]". */
export const isUser = (name: string) => USERNAME.test(name) || name === '[deleted]';

/** The first link to Reddit in a cell, in its stored form. It may be bare, in Markdown, or a post's id. */
export function readLink(cell: string): string | null {
  for (const word of cell.split(/\s+|\]\(/)) {
    const address = word.replace(/^<|[>),;]+$/g, '').replace(/^t3_/, 'l,');
    const link = address && urlToLink(linkToUrl(address) ?? address.replace(/^(?=[\w.]*redd)/, 'https://'));
    if (link) return link;
  }
  return null;
}
