import { decodeEntities } from '../../../codec/entities';
import { keyOf, newestFirst } from '../../../codec/note';
import { isPinned } from '../../../codec/pins';
import type { NoteType } from '../../../codec/types';
import type { ShownNote } from '../../../messages';
import { typeOf } from '../../../ui/format';
import { type Filter, NONE, type Order, startOfDay } from './filter';
import { fold, holdsPhrase, parseQuery, type Query } from './query';

export interface Row {
  note: ShownNote;
  subreddit: string;
  type: NoteType | null;
  /** In lower case. */
  user: string;
  isPinned: boolean;
  /** Everything that the search box looks in, folded. */
  words: string;
}

type Test = (row: Row) => boolean;

export const idOf = ({ subreddit, note }: Row) => `${subreddit}\n${keyOf(note)}`;

export function toRow(subreddit: string, note: ShownNote, types: NoteType[]): Row {
  const type = typeOf(note, types);
  // No phrase runs from one field into the next.
  const words = fold([`u/${note.user}`, decodeEntities(note.text), type?.text, note.moderator].join('\x1f'));
  return { note, subreddit, type, user: note.user.toLowerCase(), isPinned: isPinned(note), words };
}

const passing = (rows: Row[], tests: Test[]) => tests.reduce((left, test) => left.filter(test), rows);

function filterTests({ type, moderator, from, to, show }: Filter) {
  const tests: Test[] = [];
  const first = startOfDay(from);
  const last = new Date(`${to}T23:59:59`).getTime() / 1000;
  if (type) tests.push((row) => (row.type?.text ?? NONE) === type);
  if (moderator) tests.push(({ note }) => (note.moderator ?? NONE) === moderator);
  if (from) tests.push(({ note }) => note.time !== null && note.time >= first);
  if (to) tests.push(({ note }) => note.time !== null && note.time <= last);
  if (show) tests.push(({ note }) => Boolean(note.archived) === (show === 'archived'));
  return tests;
}

/** Of the rows that hold every term somewhere, those that are meant. Pairs count only if some note has them. */
function meant(rows: Row[], { users, terms, pairs }: Query) {
  const holding = (phrase: string) => (row: Row) => holdsPhrase(row.words, phrase);
  const tests = terms.filter((term) => term.includes(' ')).map(holding);
  if (users.length) tests.push(({ user }) => users.includes(user));
  const found = passing(rows, tests);
  const paired = passing(found, pairs.map(holding));
  return paired.length ? paired : found;
}

/** The pinned notes of a user who is searched for lead. */
function withPinsFirst(rows: Row[], { users, terms }: Query) {
  const names = [...users, ...terms];
  const leads = (row: Row) => row.isPinned && names.some((name) => row.user.includes(name));
  const pinned = names.length ? rows.filter(leads) : [];
  return pinned.length ? pinned.concat(rows.filter((row) => !leads(row))) : rows;
}

/** Returns a search that, as words are typed, looks only in what their shorter forms found. */
export function createSearch(rows: Row[]) {
  let earlier: { terms: string[]; others: string; found: Row[] }[] = [];
  return (filter: Filter): Row[] => {
    const query = parseQuery(filter.q);
    const { terms } = query;
    const others = JSON.stringify({ ...filter, q: '' });
    const isPartOfTerm = (part: string) => terms.some((term) => term.includes(part));
    earlier = earlier.filter((search) => search.others === others && search.terms.every(isPartOfTerm));
    const last = earlier.at(-1);
    const newTerms = terms.filter((term) => !last?.terms.includes(term));
    const tests = newTerms.map((term) => (row: Row) => row.words.includes(term));
    const found = passing(last?.found ?? passing(rows, filterTests(filter)), tests);
    if (!last || newTerms.length) earlier.push({ terms, others, found });
    return withPinsFirst(meant(found, query), query);
  };
}

const SORT_KEYS = {
  oldest: ({ note }: Row) => note.time ?? 0,
  // A space sorts before every character of a name, so a user's notes stay together.
  user: (row: Row) => `${row.user} ${row.isPinned ? 0 : 1}`,
  moderator: ({ note }: Row) => note.moderator?.toLowerCase() ?? '\uffff',
  type: ({ type }: Row) => type?.text.toLowerCase() ?? '\uffff',
};

export function sortRows(rows: Row[], order: Order): Row[] {
  if (order === 'newest') return rows.toSorted((a, b) => newestFirst(a.note, b.note));
  const keyed = rows.map((row) => ({ row, key: SORT_KEYS[order](row) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ row }) => row);
}
