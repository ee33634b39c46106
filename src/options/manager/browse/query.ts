// What the words in the search box mean.
import { USERNAME } from '../../../codec/note';
import { bareUsername } from '../../username';

export interface Query {
  /** Lower-case names, given as `u/name` or a profile's address. A note must be on one of them. */
  users: string[];
  /** Words and quoted phrases. A note must hold them all. */
  terms: string[];
  /** A lone number or letter with the word beside it, as in `rule 2`. On its own it would be found in most notes. */
  pairs: string[];
}

/** Keyboards differ on whether an emoji carries a variation selector. */
export const fold = (text: string) => text.normalize().replaceAll('\ufe0f', '').replace(/\s+/g, ' ').toLowerCase();

/** A quotation that is still being typed runs to the end. */
const PART = /["“”„]([^"“”]*)["“”]?|\S+/g;
const LONE = /^(#?\d+|[a-z])$/;

function userIn(word: string) {
  const name = bareUsername(word);
  return /u(ser)?\//.test(word) && USERNAME.test(name) ? name : undefined;
}

export function parseQuery(typed: string): Query {
  const query: Query = { users: [], terms: [], pairs: [] };
  const words: string[] = [];
  for (const [part, phrase] of fold(typed).matchAll(PART)) {
    const user = phrase === undefined && userIn(part);
    if (user) query.users.push(user);
    else if (phrase === undefined) words.push(part);
    else if (phrase.trim()) query.terms.push(phrase.trim());
  }
  query.terms.push(...words);
  for (const [i, word] of words.entries()) {
    const start = Math.max(0, i - 1);
    if (words.length > 1 && LONE.test(word)) query.pairs.push(words.slice(start, start + 2).join(' '));
  }
  return query;
}

const isDigit = (character = '') => character >= '0' && character <= '9';

/** Like `includes`, but a number in a phrase is a whole one: `rule 2` is not in `rule 21`. */
export function holdsPhrase(text: string, phrase: string) {
  for (let at = text.indexOf(phrase); at >= 0; at = text.indexOf(phrase, at + 1)) {
    const isCutBefore = isDigit(phrase[0]) && isDigit(text[at - 1]);
    const isCutAfter = isDigit(phrase.at(-1)) && isDigit(text[at + phrase.length]);
    if (!isCutBefore && !isCutAfter) return true;
  }
  return false;
}
