// Edit reasons, written and read. They show in the mod log, so they name users and never quote a note.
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

export const RESTORE = 'restore the last readable revision';
export const SPLIT = 'split a full shard';
/** Marks a write that is nobody's new decision: it repeats or tidies up, or finishes what was begun a while ago. */
const REMARK = /\((repair|delayed)\)/;
/** With the token, a reason stays within Reddit's 256 characters. */
const SUMMARY_LENGTH = 120;
const MOST_MARKS = 30;
const VERBS = { add: 'create new', remove: 'delete', edit: 'edit', move: 'move' };
const DAYS = { day: 1, week: 7, month: 30, year: 365 };

/** Three characters from a note's second. They spare a teammate's Sidenote opening revisions about other notes. */
export const markOf = ({ time }: Note) =>
  Math.abs((time ?? 0) % 36 ** 3)
    .toString(36)
    .padStart(3, '0');

/** Finds our write in the history when its reply was lost. It shows teammates its base, and which notes it alters. */
export function newToken(base: string, notes: Note[] = []) {
  const marks = [...new Set(notes.map(markOf))];
  const random = crypto.randomUUID().replaceAll('-', '').slice(0, 12);
  return [base.slice(0, 8), random, ...(marks.length && marks.length <= MOST_MARKS ? [marks.join('')] : [])].join('_');
}

export const signed = (summary: string, token: string) =>
  `"${summary.replace(/[^ -~]/g, '?').slice(0, SUMMARY_LENGTH)}" via Sidenote [${token}]`;

export type Remark = 'repair' | 'delayed';

export function summarise(changes: { kind: NoteChange['kind']; user: string }[], remark?: Remark): string {
  const verbs = new Set(changes.map(({ kind }) => VERBS[kind]));
  const users = new Set(changes.map(({ user }) => user));
  const notes = changes.length === 1 ? 'note' : `notes (${changes.length})`;
  return `${[...verbs].join(', ')} ${notes}${remark ? ` (${remark})` : ''} on user${users.size > 1 ? 's' : ''} ${[...users].join(', ')}`;
}

/** What a revision says of itself. Each part is undefined where it does not say. */
export interface Reason {
  /** Set on Sidenote's own. */
  token?: string;
  /** The start of the id of the revision that it was based on. */
  base?: string;
  /** Of the notes that it alters. */
  marks?: string[];
  verb?: 'add' | 'delete' | 'edit' | 'move' | 'prune' | 'restore' | 'split';
  /** Among whatever else it does, it adds notes, or edits them. */
  creates?: boolean;
  edits?: boolean;
  /** It is nobody's new decision about its notes. */
  isRepair?: boolean;
  /** It is signed as Toolbox and NXG sign theirs. */
  isToolbox?: boolean;
  /** In lower case. */
  users?: string[];
  /** The time of the one note that it is about. */
  second?: number;
  /** NXG's name for that note: its index in the shard. */
  index?: number;
  /** A prune's: notes older than this. */
  cutoff?: number;
  /** It is about whole users, not single notes. */
  isAboutUsers?: boolean;
}

const VERB_WORDS = [
  ['restore', /^\W*(restor|revert)/i],
  ['split', /^\W*split/i],
  ['prune', /\bprun/i],
  ['delete', /\b(delet|remov)/i],
  ['edit', /\b(edit|updat|chang)\w* (a )?(user)?notes?\b(?! types)|\bedit,/i],
  ['move', /^\W*(move|(un)?archiv)/i],
  ['add', /^\W*(creat|add|new)/i],
] as const;

function cutoffIn(reason: string, time: number) {
  const [, count, unit] = /older than (\d+) (day|week|month|year)/i.exec(reason) ?? [];
  if (unit) return time - Number(count) * DAYS[unit.toLowerCase() as 'day'] * 86_400;
  const [, date] = /notes (?:before|older than) (\d{4}(?:-\d\d){0,2}(?:T[\d:.]+Z)?)/i.exec(reason) ?? [];
  return date ? Date.parse(date) / 1000 : undefined;
}

const read = new WeakMap<object, Reason>();

/** `time` is the revision's own. */
export function readReason(revision: { reason: string; time: number }): Reason {
  if (!read.has(revision)) read.set(revision, parse(revision.reason, revision.time));
  return read.get(revision) as Reason;
}

function parse(reason: string, time: number): Reason {
  const [, summary = '', token] = /^"(.*)" via Sidenote \[(\w+)\]$/.exec(reason) ?? [];
  const [about = '', names] = token
    ? (/ on users? (.+)$/.exec(summary) ?? [])
    : (/(?:\b(?:on|for) user |\bu\/)(?:\/?u\/)?([\w-]+)/i.exec(reason) ?? []);
  const words = reason.replace(about, '');
  const [, milliseconds, index] = /\bnote (?:(\d{13})|(\d{1,6}))\b/.exec(reason) ?? [];
  return {
    token,
    base: token?.includes('_') ? token.split('_')[0] : undefined,
    marks: token?.split('_')[2]?.match(/.../g) ?? undefined,
    verb: VERB_WORDS.find(([, pattern]) => pattern.test(words))?.[0],
    creates: Boolean(token) && words.includes(VERBS.add),
    edits: Boolean(token) && words.includes(VERBS.edit),
    isRepair: Boolean(token) && REMARK.test(words),
    isToolbox: reason.endsWith('" via toolbox'),
    users: summary.length < SUMMARY_LENGTH ? names?.toLowerCase().split(', ') : undefined,
    second: milliseconds ? Math.floor(Number(milliseconds) / 1000) : undefined,
    index: index ? Number(index) : undefined,
    cutoff: cutoffIn(reason, time),
    isAboutUsers: /\ball (user)?notes|\b(users|accounts?)\b/i.test(words),
  };
}

/** A prune, or a deletion of all a user's notes. */
export function isSweep(revision: { reason: string; time: number }) {
  const { token, verb, isAboutUsers } = readReason(revision);
  return verb === 'prune' || (!token && verb === 'delete' && Boolean(isAboutUsers));
}
