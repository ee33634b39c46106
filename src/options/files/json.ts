import * as v from 'valibot';
import { decodePage } from '../../codec/classic';
import { readTime } from '../../codec/fields';
import { PageError, parseObject } from '../../codec/json';
import type { Note } from '../../codec/note';
import { allNotes } from '../../codec/notebook';
import { decodeShard } from '../../codec/shard';
import { type NoteType, readTypes } from '../../codec/types';
import { noteSchema } from '../../schemas';
import { ImportError, type Imported } from './imported';

const FORMAT = 'sidenote-export';
const VERSION = 1;

export function toJson(subreddit: string, shown: Note[], types: NoteType[]): string {
  const notes = shown.map(({ user, text, time, moderator, type, link, archived, extra }) => ({
    user,
    text,
    time,
    moderator,
    type,
    link,
    archived,
    extra,
  }));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, subreddit, exportedAt: new Date().toISOString(), types, notes })}\n`;
}

function readExport({ version, notes, types }: Record<string, unknown>): Imported {
  if (Number(version) !== VERSION)
    throw new ImportError(`This export has version ${version}; this Sidenote reads version ${VERSION}.`);
  if (!Array.isArray(notes)) throw new ImportError('This export has no list of notes.');
  const imported: Imported = { notes: [], types: readTypes(types), unreadable: [], remarks: [] };
  for (const [index, value] of notes.entries()) {
    const { success, output, issues } = v.safeParse(noteSchema, value);
    if (success) imported.notes.push({ ...output, time: readTime(output.time) });
    else imported.unreadable.push(`Note ${index + 1}: its ${v.getDotPath(issues[0]) ?? 'shape'} is missing or wrong.`);
  }
  return imported;
}

/** Our export, or a page copied from the wiki. Neither was typed, so every note in it is taken as it is. */
export function readJson(text: string): Imported {
  try {
    const format = /"format"\s*:\s*"(sidenote-export|nxg-usernotes)"/.exec(text)?.[1];
    if (format === FORMAT) return readExport(parseObject(text, 'the export'));
    return { notes: allNotes(format ? decodeShard(text) : decodePage(text)), types: [], unreadable: [], remarks: [] };
  } catch (error) {
    throw error instanceof PageError ? new ImportError(`The file cannot be read: ${error.message}.`) : error;
  }
}
