// The files that we write: a subreddit as CSV or JSON, and a backup of many.
import { decodeEntities } from '../../codec/entities';
import { linkToUrl } from '../../codec/links';
import type { Note } from '../../codec/note';
import type { Rules } from '../../codec/rules';
import { findType, type NoteType } from '../../codec/types';
import { csvFile, csvLine, EXPORT_HEADER } from './csv';
import { blobsOf } from './slices';

export const EXPORT = 'sidenote-export';
export const BACKUP = 'sidenote-backup';
export const VERSION = 1;

export interface Exported {
  subreddit: string;
  notes: Note[];
  /** Left out, as are the rules, where they could not be read. */
  types?: NoteType[];
  rules?: Rules;
  /** When the kept copy that this came from was last known to be current, in seconds. */
  keptAt?: number;
  /** Why notes may be missing. */
  incomplete?: string;
}

/** Only what a page stores: a shown note has more. */
function storedPart({ user, text, time, moderator, type, link, archived, archivedBy, extra }: Note): Note {
  return { user, text, time, moderator, type, link, archived, archivedBy, extra };
}

const dateOf = (time?: number | null) => (time ? new Date(time * 1000).toISOString().replace('.000', '') : '');

function cellsOf({ user, text, type, moderator, time, link, archived, archivedBy }: Note, types: NoteType[]) {
  const found = findType(types, type);
  // A key that the team's list lacks has no name, and an import should not make a type of it.
  const listed = found && types.includes(found) ? found : undefined;
  const cells = [user, decodeEntities(text), type, moderator, dateOf(time), linkToUrl(link) ?? link];
  const more = [archived ? 'yes' : '', listed?.text, listed?.color, archivedBy?.by, dateOf(archivedBy?.at)];
  return [...cells, ...more].map((cell) => cell ?? '');
}

export async function toCsv(notes: Note[], types: NoteType[] = []) {
  const linesOf = (batch: Note[]) => batch.map((note) => csvLine(cellsOf(note, types))).join('');
  return csvFile(EXPORT_HEADER, await blobsOf(notes, linesOf));
}

/** An object whose last key holds a list, written in parts. */
const withList = (head: object, key: string, parts: BlobPart[]) =>
  new Blob([`${JSON.stringify(head).slice(0, -1)},"${key}":[`, ...parts, ']}\n'], { type: 'application/json' });

const stamp = (format: string) => ({ format, version: VERSION, exportedAt: new Date().toISOString() });

export async function jsonOf({ subreddit, keptAt, incomplete, types, rules, notes }: Exported, head = {}) {
  const write = (batch: Note[], index: number) =>
    (index ? ',' : '') + JSON.stringify(batch.map(storedPart)).slice(1, -1);
  return withList({ ...head, subreddit, keptAt, incomplete, types, rules }, 'notes', await blobsOf(notes, write));
}

export const toJson = (exported: Exported) => jsonOf(exported, stamp(EXPORT));

/** `parts` come from `jsonOf`. */
export const toBackup = (parts: Blob[], unread: { subreddit: string; reason: string }[]) =>
  withList(
    { ...stamp(BACKUP), unread },
    'subreddits',
    parts.flatMap((part, index) => (index ? [',', part] : [part])),
  );

export function download(name: string, file: Blob) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
