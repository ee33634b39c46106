// What a change to the list of types does to the notes.
import type { Note, NoteChange } from '../../../codec/note';
import { isExpired } from '../../../codec/rules';
import { findType, type NoteType } from '../../../codec/types';
import { plural } from '../../../ui/format';
import { archiving, archivingRemarks } from '../archiving';
import type { Collection } from '../collection';
import { planFor } from '../plan';

/** The form's unsaved state. */
export interface Edits {
  /** The list that the edits started from, so that a teammate's change meanwhile is not undone. */
  before: NoteType[];
  /** A removed type stays among them. A new one has a stand-in key until it is saved. */
  rows: NoteType[];
  /** By a removed type's key, what becomes of its notes: another type's key, '' for no type, or LEAVE. */
  heirs: Map<string, string>;
}

export const LEAVE = '(keep)';

export const remaining = ({ rows, heirs }: Edits) => rows.filter(({ key }) => !heirs.has(key));

/** The chosen heir may since have been removed too. */
export function heirOf(edits: Edits, key: string) {
  const heir = edits.heirs.get(key) ?? LEAVE;
  return edits.heirs.has(heir) ? LEAVE : heir;
}

const isDays = (days: number | undefined, most: number) =>
  days === undefined || (Number.isInteger(days) && days >= 0 && days <= most);

export function mistakeIn(types: NoteType[]) {
  if (!types.length) return 'Keep at least one type.';
  if (types.some(({ text }) => !text.trim())) return 'Every type needs a name.';
  if (!types.every(({ banDuration }) => isDays(banDuration, 999)))
    return 'A ban length is a whole number of days up to 999, or 0 for permanent.';
  if (!types.every(({ autoArchiveDays }) => isDays(autoArchiveDays, Number.MAX_SAFE_INTEGER)))
    return '“Archive after” is a whole number of days, or empty for never.';
  return undefined;
}

/** What can be saved, but is seldom meant. */
export function warningsOn(edits: Edits, usesOf: (type: NoteType) => number) {
  const types = remaining(edits);
  const names = types.map(({ text }) => text.trim().toLowerCase());
  const repeated = types.filter((_, i) => names[i] && names.indexOf(names[i]) < i);
  const left = edits.rows.filter((type) => edits.heirs.has(type.key) && heirOf(edits, type.key) === LEAVE);
  return [
    ...new Set(
      repeated.map(({ text }) => `More than one type is named “${text.trim()}”, and nobody could tell them apart.`),
    ),
    ...left
      .filter(usesOf)
      .map(
        (type) =>
          `${plural(usesOf(type), 'note')} of “${type.text}” will show only its key, “${type.key}”, with no colour.`,
      ),
  ];
}

/** Every tool shows a note's key once its type is removed, so the key should read like the name. */
function keyFor(name: string, taken: Set<string>) {
  const base = name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '') || 'type';
  let key = base;
  for (let number = 2; taken.has(key); number++) key = `${base}${number}`;
  return key;
}

/** By each row's key, the key that is saved. */
function savedKeys({ before, rows }: Edits, listed: NoteType[]) {
  const taken = new Set([...before, ...listed].map(({ key }) => key));
  const keys = new Map<string, string>();
  for (const { key, text } of rows) {
    const saved = before.some((type) => type.key === key) ? key : keyFor(text, taken);
    taken.add(saved);
    keys.set(key, saved);
  }
  return keys;
}

/** The ban lengths and expiries that change, in words. */
function termsChanged(before: NoteType[], after: NoteType[]) {
  const banIn = (days: number) => (days ? `a ban of ${plural(days, 'day')}` : 'a permanent ban');
  return after.flatMap(({ key, text, banDuration: ban, autoArchiveDays: expiry }) => {
    const old = before.find((type) => type.key === key);
    const suggested = ban === undefined ? 'no ban' : banIn(ban);
    const archived = expiry === undefined ? 'not expire' : `be archived after ${plural(expiry, 'day')}`;
    return [
      ...(ban === old?.banDuration ? [] : [`“${text}” will suggest ${suggested}.`]),
      ...(expiry === old?.autoArchiveDays ? [] : [`Notes of “${text}” will ${archived}.`]),
    ];
  });
}

/** `now` is in seconds. */
export function typesPlan(collection: Collection, edits: Edits, now: number) {
  const { before } = edits;
  const keys = savedKeys(edits, collection.types);
  const after = remaining(edits).map((type) => ({ ...type, key: keys.get(type.key) ?? type.key }));
  const retyped: NoteChange[] = [];
  const moves: NoteChange[] = [];
  const expired: Note[] = [];
  for (const note of collection.notes) {
    const heir = heirOf(edits, findType(before, note.type)?.key ?? '');
    const to = heir === LEAVE ? note : { ...note, type: keys.get(heir) ?? null };
    if (to !== note) retyped.push({ kind: 'edit', note, to });
    if (note.archived || !isExpired(to, after, now)) continue;
    expired.push(note);
    moves.push(archiving(to));
  }
  const expires = after.some(({ autoArchiveDays }) => autoArchiveDays !== undefined);
  const remarks = [
    `The types will be: ${after.map(({ text }) => text).join(', ')}.`,
    ...termsChanged(before, after),
    ...(expires ? [`This archives ${plural(moves.length, 'note')} now.`] : []),
    ...archivingRemarks([collection], expired),
  ];
  const types = { kind: 'types' as const, before, after };
  // An expiry goes last, so that Undo lifts it before it brings the notes back.
  const changes = moves.length ? [...retyped, ...moves, types] : [types, ...retyped];
  return planFor(collection.subreddit, 'Change the note types', changes, remarks);
}
