import { distinct, identityOf, type Note } from '../../codec/note';
import { decodeBytes } from '../../codec/text';
import { findType, type NoteType } from '../../codec/types';
import type { WikiChange } from '../../messages';
import { readCsv } from './csv';
import type { DayOrder } from './dates';
import { ImportError, type Imported } from './imported';
import { readJson } from './json';

export const MAX_FILE_BYTES = 100 * 2 ** 20;
export const tooLarge = () => new ImportError('The file is larger than the limit of 100 MiB.');

function decodeFile(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0x50 && second === 0x4b && third === 3)
    throw new ImportError('This is a workbook or a zip file. Save it as CSV first.');
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0))
    throw new ImportError('This file is UTF-32 or not text. Save it as UTF-8.');
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return decodeBytes(bytes);
}

export function readImport(bytes: Uint8Array, order?: DayOrder): Imported {
  const text = decodeFile(bytes).replace(/^\ufeff+/, '');
  if (!text.trim()) throw new ImportError('The file is empty.');
  const imported = text.trimStart().startsWith('{') ? readJson(text) : readCsv(text, order);
  const isLegacy = !bytes.includes(0) && !text.includes('\ufffd') && new TextDecoder().decode(bytes).includes('\ufffd');
  if (isLegacy)
    imported.remarks.unshift(
      'Some of the file is not UTF-8, and was read as Windows-1252. If accents look wrong in the preview, save it as UTF-8.',
    );
  return imported;
}

/** The changes that add what a subreddit lacks. A type may be given by its key or its name. */
export function mergeImport(imported: Imported, current: { notes: Note[]; types: NoteType[] }, toArchive: boolean) {
  const types = [
    ...current.types,
    ...imported.types.filter(({ key }) => !current.types.some((type) => type.key === key)),
  ];
  const byName = new Map([
    ...types.map(({ key, text }) => [text.toLowerCase(), key] as const),
    ...types.map(({ key }) => [key.toLowerCase(), key] as const),
  ]);
  const keyFor = (type: string) => {
    if (types.includes(findType(types, type) as NoteType)) return type;
    return byName.get(type.toLowerCase()) ?? (/^(none|no type)$/i.test(type) ? null : type);
  };
  const present = new Set(current.notes.map(identityOf));
  const notes = distinct(
    imported.notes.map((note) => ({
      ...note,
      type: note.type && keyFor(note.type),
      ...(toArchive && { archived: true }),
    })),
  );
  const fresh = notes.filter((note) => !present.has(identityOf(note)));

  const used = new Set(fresh.map(({ type }) => type));
  const after = types.filter((type) => current.types.includes(type) || used.has(type.key));
  const changes: WikiChange[] =
    after.length > current.types.length ? [{ kind: 'types', before: current.types, after }] : [];
  // Oldest first, as they were written: the lower archive pages then hold the older notes.
  return {
    changes: changes.concat(fresh.reverse().map((note) => ({ kind: 'add', note }))),
    duplicates: imported.notes.length - fresh.length,
  };
}
