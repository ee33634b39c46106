// Edit reasons, written and read. They show in the mod log, so they name users and never quote a note.
// Earlier releases act on ours, so their grammar is fixed:
//
//   "create new, delete notes (2) (repair) on users Ann, Bob" via Sidenote [BASE_RANDOM_MARKS]
import type { Note, NoteChange } from '../note.js';

/** One line of a wiki's history. */
export interface Revision {
  id: string;
  page: string;
  /** By Reddit's clock, in seconds. */
  time: number;
  author: string | null;
  reason: string;
}

/** Changes share a write only if they agree in this, or earlier releases would misread its reason. */
export interface Manner {
  isMove: boolean;
  /** A repair repeats or tidies up. A delayed write finishes what was begun a while ago. */
  remark?: 'repair' | 'delayed';
  /** Set on a repair that deletes notes, as against one that only clears away old wordings. */
  isDeletion: boolean;
}

export const RESTORE = 'restore the last readable revision';
export const SPLIT = 'split a full shard';
/** With the token, a reason stays within Reddit's 256 characters. */
const SUMMARY_LENGTH = 120;
const MOST_MARKS = 30;
const VERBS = { add: 'create new', remove: 'delete', edit: 'edit', move: 'move' };
const DAYS = { day: 1, week: 7, month: 30, year: 365 };

/** Three characters from a note's second, by which a reason says which notes it is about. */
export const markOf = ({ time }: Pick<Note, 'time'>) =>
  Math.abs((time ?? 0) % 36 ** 3)
    .toString(36)
    .padStart(3, '0');

/** Finds our write in the history when its reply was lost. It shows teammates its base, and which notes it alters. */
export function newToken(base: string, notes: Note[] = []) {
  const marks = [...new Set(notes.map(markOf))];
  const parts = [base.slice(0, 8), crypto.randomUUID().replaceAll('-', '').slice(0, 12)];
  if (marks.length && marks.length <= MOST_MARKS) parts.push(marks.join(''));
  return parts.join('_');
}

export const signed = (summary: string, token: string) =>
  `"${summary.replace(/[^ -~]/g, '?').slice(0, SUMMARY_LENGTH)}" via Sidenote [${token}]`;

export function summarise(changes: NoteChange[], { remark }: Pick<Manner, 'remark'> = {}): string {
  const verbs = [...new Set(changes.map(({ kind }) => VERBS[kind]))];
  const users = [...new Set(changes.map(({ note }) => note.user))];
  const words = [verbs.join(', '), changes.length === 1 ? 'note' : `notes (${changes.length})`];
  if (remark) words.push(`(${remark})`);
  return [...words, users.length > 1 ? 'on users' : 'on user', users.join(', ')].join(' ');
}

export type Verb = 'add' | 'delete' | 'edit' | 'move' | 'prune' | 'restore' | 'split';

/** What a revision says of itself. Each optional part is undefined where it does not say. */
export interface Reason {
  /** Set on a Sidenote's. */
  token?: string;
  /** The start of the id of the revision that it was based on. */
  base?: string;
  /** Of the notes that it alters. */
  marks?: string[];
  /** All that it says it does, the weightiest first. Only a Sidenote's has several. */
  verbs: Verb[];
  /** The first of them. */
  verb?: Verb;
  /** It only repeats or tidies up, and is nobody's new decision. */
  isRepair: boolean;
  /** The users whom it names, in lower case. */
  named: string[];
  /** The same, where those are all that it is about: it names somebody, and was not cut short. */
  users?: string[];
  /** The time of the one note that it is about. */
  second?: number;
  /** A prune's: notes older than this. */
  cutoff?: number;
}

const VERB_WORDS: [Verb, RegExp][] = [
  ['restore', /^\W*(restor|revert)/i],
  ['split', /^\W*split/i],
  ['prune', /\bprun/i],
  ['delete', /\b(delet|remov)/i],
  ['edit', /\b(edit|updat|chang)\w* (a )?(user)?notes?\b(?! types)|\bedit,/i],
  ['move', /^\W*(move|(un)?archiv)/i],
  ['add', /^\W*(creat|add|new)|, create new/i],
];

function cutoffIn(reason: string, time: number) {
  const [, count, unit] = /older than (\d+) (day|week|month|year)/i.exec(reason) ?? [];
  if (unit) return time - Number(count) * DAYS[unit.toLowerCase() as 'day'] * 86_400;
  const [, date] = /notes (?:before|older than) (\d{4}(?:-\d\d){0,2}(?:T[\d:.]+Z)?)/i.exec(reason) ?? [];
  return date ? Date.parse(date) / 1000 : undefined;
}

/** The users' names are left out of `words`, since somebody may be called `deleted_mod`. */
function verbsIn(words: string) {
  return VERB_WORDS.filter(([, pattern]) => pattern.test(words)).map(([verb]) => verb);
}

function parseOurs(summary: string, token: string): Reason {
  const [about = '', names] = / on users? (.+)$/.exec(summary) ?? [];
  const words = summary.replace(about, '');
  const verbs = verbsIn(words);
  const listed = names?.toLowerCase().split(', ') ?? [];
  const isCutShort = summary.length >= SUMMARY_LENGTH;
  const [base, random, marks] = token.split('_');
  return {
    token,
    // The first release's token has only its random part.
    base: random === undefined ? undefined : base,
    marks: marks?.match(/.../g) ?? undefined,
    verbs,
    verb: verbs[0],
    isRepair: words.includes('(repair)'),
    named: isCutShort ? listed.slice(0, -1) : listed,
    users: isCutShort || !names ? undefined : listed,
  };
}

function parseOthers(reason: string, time: number): Reason {
  const [about = '', name] = /(?:\b(?:on|for) (?:new )?user |\bu\/)(?:\/?u\/)?([\w-]+)/i.exec(reason) ?? [];
  const verbs = verbsIn(reason.replace(about, '')).slice(0, 1);
  const [, milliseconds] = /\bnote (\d{12,13})\b/.exec(reason) ?? [];
  const named = name ? [name.toLowerCase()] : [];
  return {
    verbs,
    verb: verbs[0],
    isRepair: false,
    named,
    users: name ? named : undefined,
    second: milliseconds ? Math.floor(Number(milliseconds) / 1000) : undefined,
    cutoff: cutoffIn(reason, time),
  };
}

const parsed = new WeakMap<object, Reason>();

export function readReason(revision: Pick<Revision, 'reason' | 'time'>): Reason {
  const known = parsed.get(revision);
  if (known) return known;
  const [, summary = '', token] = /^"(.*)" via Sidenote \[(\w+)\]$/.exec(revision.reason) ?? [];
  const reason = token ? parseOurs(summary, token) : parseOthers(revision.reason, revision.time);
  parsed.set(revision, reason);
  return reason;
}
