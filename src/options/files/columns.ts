// Which of a table's columns holds what. A column is taken if its name suggests a role and its values fit that role.
import { bareUsername } from '../username';
import { isUser, known, NO, readLink, YES } from './cells';
import { type Meanings, meaningsOf, PICKING_ORDER, RANK_OF_A_WORD, type Role } from './column-names';
import { isClock, looksLikeDate } from './dates';

/** The texts of several columns are joined, and of several links the first is taken. */
export const takesSeveral = (role: Role) => role === 'text' || role === 'link';

interface Column {
  index: number;
  name: string;
  meanings: Meanings;
  /** A sample of the cells that are not empty. */
  values: string[];
}

const SAMPLE = 500;
/** Reddit's own list mixes notes with records of what moderators did. */
const KINDS = /^(note|approval|removal|ban|mute|invite|spam|content_change|mod_action)$/i;

const most = (values: string[], fit: (value: string) => boolean) => 2 * values.filter(fit).length >= values.length;
const isYesOrNo = (value: string) => YES.test(value) || NO.test(value);
const isNumber = (value: string) => /^[\d.,]+$/.test(value);
const isName = (value: string) => isUser(bareUsername(value)) && !isNumber(value) && !isYesOrNo(value);
const isAddress = (value: string) =>
  /^(https?:|t1_)\S+$/.test(value) || (!/\s/.test(value) && readLink(value) !== null);

/** The plainest names are believed, so that a bad cell under one is refused by its row, with the cause. */
const FITS: Partial<Record<Role, (values: string[], rank: number) => boolean>> = {
  user: (values, rank) => rank < RANK_OF_A_WORD || most(values, isName),
  text: (values, rank) =>
    rank === 0 || most(values, (value) => !isAddress(value) && !isNumber(value) && !isYesOrNo(value)),
  kind: (values) => values.length > 0 && most(values, (value) => KINDS.test(value)),
  type: (values, rank) => rank === 0 || most(values, (value) => !isNumber(value) && !isYesOrNo(value)),
  moderator: (values, rank) => rank === 0 || most(values, (value) => !isNumber(value) && !isYesOrNo(value)),
  date: (values) => most(values, looksLikeDate),
  clock: (values) => values.length > 0 && most(values, isClock),
  link: (values, rank) => rank === 0 || values.some((value) => readLink(value) !== null),
  // A column "Status" may as well be about the user.
  archived: (values, rank) =>
    rank === 0 ? most(values, isYesOrNo) : values.every(isYesOrNo) && values.some((value) => /^archived$/i.test(value)),
  subreddit: (values) => most(values, (value) => /^(\/?r\/)?[\w-]+\/?$/.test(value)),
};

function sampleOf(rows: string[][], index: number): string[] {
  const values = new Set<string>();
  for (const row of rows) {
    const value = known(row[index] ?? '').trim();
    if (value) values.add(value.slice(0, 300));
    if (values.size === SAMPLE) break;
  }
  return [...values];
}

/** The columns that could take a role, the likeliest first. */
function candidatesFor(role: Role, columns: Column[]): Column[] {
  const rankOf = ({ meanings }: Column) => meanings.get(role) ?? 0;
  return columns
    .filter((column) => column.meanings.has(role) && (FITS[role]?.(column.values, rankOf(column)) ?? true))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** A vaguer column, such as "Comments", joins the text only where the likeliest leaves gaps. Notes and reasons always do. */
function chosenFor(role: Role, candidates: Column[], rows: string[][]): Column[] {
  const [best] = candidates;
  if (!best || !takesSeveral(role)) return candidates.slice(0, 1);
  const hasGaps = rows.some((row) => !row[best.index]?.trim() && row.some((cell) => cell.trim()));
  if (role === 'link' || hasGaps) return candidates;
  return candidates.filter((column) => column === best || /note|reason/i.test(column.name));
}

/** Columns that name different people, any of whom might be the user. Beside a user, an author is the moderator. */
function rivalsForUser(columns: Column[], rows: string[][]): number[] {
  const named = candidatesFor('user', columns)
    .filter(({ meanings, values }) => !meanings.has('moderator') && values.length > 0 && most(values, isName))
    .map(({ index }) => index);
  const namesIn = (row: string[]) => new Set(named.map((index) => bareUsername(row[index] ?? '').toLowerCase()));
  return named.length > 1 && rows.some((row) => namesIn(row).size > 1) ? named : [];
}

/** Each column's role. Where several columns might hold the user, none is given that role and `rivals` lists them. */
export function guessRoles(header: string[], rows: string[][] = []): { roles: Role[]; rivals: number[] } {
  const columns = header.map((name, index) => ({
    index,
    name,
    meanings: meaningsOf(name),
    values: sampleOf(rows, index),
  }));
  // Only beside a label is "type" Reddit's word for the kind of record. Alone, "ban" under it is a type of note.
  const hasLabel = header.some((name) => /label\W*$|reddit.?id/i.test(name));
  const roles: Role[] = header.map(() => '');
  for (const role of PICKING_ORDER) {
    if (role === 'kind' && !hasLabel) continue;
    const free = columns.filter(({ index }) => !roles[index]);
    const candidates = candidatesFor(role, free);
    for (const { index } of chosenFor(role, candidates, rows)) roles[index] = role;
  }
  const rivals = rivalsForUser(columns, rows);
  return { roles: rivals.length ? roles.map((role) => (role === 'user' ? '' : role)) : roles, rivals };
}
