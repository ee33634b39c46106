// Reads every kind of JSON that holds notes.
import * as v from 'valibot';
import { type Unpack, unpackBlob } from '../../codec/blob';
import { readPage } from '../../codec/classic';
import { readText, readTime } from '../../codec/fields';
import { isObject, type JsonObject, PageError } from '../../codec/json';
import { isTooDeep } from '../../codec/limits';
import { type Note, USERNAME } from '../../codec/note';
import { allNotes } from '../../codec/notebook';
import { readShard } from '../../codec/shard';
import { readTypes } from '../../codec/types';
import { rules as rulesSchema } from '../../requests/team-config';
import { exactTime } from '../../ui/format';
import { bareUsername } from '../username';
import { isUser } from './cells';
import { BACKUP, EXPORT, VERSION } from './export';
import { type Choices, ImportError, type Imported, quote, type Source, some } from './imported';
import { listsIn } from './nested';
import { readRows } from './rows';

/** Less than a page's own limit, since a note's extra keys are written deeper than a file may hold them. */
const DEEPEST = 90;

const optional = <Schema extends v.GenericSchema>(schema: Schema) => v.nullish(schema, null);

const noteSchema = v.object({
  user: v.string(),
  text: v.string(),
  time: optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(1e12))),
  moderator: optional(v.string()),
  type: optional(v.string()),
  link: optional(v.string()),
  archived: v.optional(v.boolean()),
  archivedBy: v.optional(v.object({ by: v.string(), at: v.number() })),
  extra: v.optional(v.record(v.string(), v.unknown())),
});

const objectsIn = (list: unknown) => (Array.isArray(list) ? list.filter(isObject) : []);

/** Some tools that tidy JSON put its numbers in quotes. */
const withNumbers = (type: JsonObject) =>
  Object.fromEntries(
    Object.entries(type).map(([key, value]) => [
      key,
      /Days$|Duration$/.test(key) && typeof value === 'string' && value ? Number(value) : value,
    ]),
  );

/** These notes were on a page once, so even one under an impossible name is kept. It can reach no account. */
function asStored(notes: Note[], { remarks }: Imported): Note[] {
  const named = notes.map((note) => (USERNAME.test(note.user) ? note : { ...note, user: bareUsername(note.user) }));
  const odd = new Set(named.flatMap(({ user }) => (isUser(user) ? [] : quote(user))));
  if (odd.size) remarks.push(`No account has these names, so no badge will show their notes: ${some([...odd])}.`);
  return named;
}

function readNotes(notes: unknown[], subreddit: string, imported: Imported): Note[] {
  const read: Note[] = [];
  for (const [index, value] of notes.entries()) {
    const timed = isObject(value) && { ...value, time: readTime(value.time) ?? (value.time || null) };
    const { success, output, issues } = v.safeParse(noteSchema, timed);
    if (success) {
      read.push(output);
      continue;
    }
    const where = `Note ${index + 1}${subreddit && ` of r/${subreddit}`}`;
    const cause = `its ${v.getDotPath(issues[0]) ?? 'shape'} is missing or wrong`;
    imported.refused.push({ where, cause, cells: [readText(value)] });
  }
  return asStored(read, imported);
}

function readSource(part: JsonObject, exportedAt: unknown, imported: Imported): Source {
  const { notes, types, rules, incomplete } = part;
  const name = readText(part.subreddit).trim();
  if (!Array.isArray(notes)) throw new ImportError(`This file has no list of notes${name && ` for r/${name}`}.`);
  const keptAt = readTime(part.keptAt);
  if (keptAt) imported.remarks.push(`r/${name} was saved from a copy kept since ${exactTime(keptAt)}.`);
  if (incomplete) imported.remarks.push(`r/${name} could not be read whole when this file was made.`);
  const parsed = v.safeParse(v.nullish(rulesSchema), rules);
  if (!parsed.success) imported.remarks.push(`The rules of r/${name} cannot be read, and are left out.`);
  return {
    subreddit: name || null,
    notes: readNotes(notes, name, imported),
    types: types ? readTypes(objectsIn(types).map(withNumbers)) : undefined,
    rules: parsed.success ? (parsed.output ?? undefined) : undefined,
    time: keptAt ?? readTime(exportedAt) ?? undefined,
  };
}

function readOurs(file: JsonObject): Imported {
  if (Number(file.version) !== VERSION)
    throw new ImportError(`This file has version ${readText(file.version)}; this Sidenote reads version ${VERSION}.`);
  const imported: Imported = { sources: [], refused: [], remarks: [] };
  const unread = objectsIn(file.unread).map(({ subreddit }) => `r/${readText(subreddit)}`);
  if (unread.length) imported.remarks.push(`Not in this backup, as they could not be read: ${some(unread)}.`);
  const parts = 'subreddits' in file ? objectsIn(file.subreddits) : [file];
  if (!parts.length) throw new ImportError('This backup holds no subreddit.');
  imported.sources = parts.map((part) => readSource(part, file.exportedAt, imported));
  return imported;
}

/** Somebody may have unpacked the blob, to read or to mend it. */
const unpackIfPacked: Unpack = (blob) => {
  const unpacked = typeof blob === 'string' && blob.trimStart().startsWith('{') ? parseJson(blob) : blob;
  return isObject(unpacked) ? unpacked : unpackBlob(blob);
};

function readWikiPage(text: string): Imported {
  try {
    const read = /"format"\s*:\s*"nxg-usernotes"/.test(text) ? readShard : readPage;
    const notes = allNotes(read(text, unpackIfPacked));
    const imported: Imported = { sources: [], refused: [], remarks: [] };
    return { ...imported, sources: [{ subreddit: null, notes: asStored(notes, imported) }] };
  } catch (error) {
    throw error instanceof PageError ? new ImportError(`The file cannot be read: ${error.message}.`) : error;
  }
}

const isBlobContent = (value: unknown) =>
  isObject(value) && Object.values(value).some((record) => isObject(record) && Array.isArray(record.ns));

/** The notes of a page, packed or not. Undefined for JSON that is no page. */
function readIfPage(file: JsonObject): Imported | undefined {
  const { data, users, ...envelope } = file;
  const unpacked = Number(file.ver) < 6 ? undefined : [file.blob, data, users].find(isBlobContent);
  // Scripts that unpack a page put its users under either of the keys that older versions had.
  if (unpacked) return readWikiPage(JSON.stringify({ ...envelope, ver: 6, blob: unpacked }));
  if ('ver' in file || 'blob' in file) return readWikiPage(JSON.stringify(file));
  if (!isBlobContent(file)) return undefined;
  const remarks = ['This is a blob without its page, so the notes have no moderators or types.'];
  const imported = readWikiPage(JSON.stringify({ ver: 6, blob: file }));
  return { ...imported, remarks: [...remarks, ...imported.remarks] };
}

function readLists(value: object, choices: Choices): Imported {
  const lists = listsIn(value);
  const chosen = lists[choices.list ?? 0];
  if (!chosen) {
    if (Array.isArray(value)) throw new ImportError('This list holds no rows with a user and a note.');
    const keys = some(Object.keys(value).map(quote)) || 'none';
    throw new ImportError(`This JSON holds no list of notes. Its keys are ${keys}.`);
  }
  const imported = readRows(chosen, choices);
  if (lists.length === 1 || !imported.table) return imported;
  const others = lists.filter((list) => list !== chosen).map(({ path }) => quote(path));
  return {
    ...imported,
    remarks: [`Lists left out: ${some(others)}. Import each in turn.`, ...imported.remarks],
    table: { ...imported.table, lists: lists.map(({ path, rows }) => ({ path, count: rows.length - 1 })) },
  };
}

/** Matches each string too, so that nothing inside one is touched. */
const SLIPS = /("[^"\\]*(?:\\.[^"\\]*)*")|,(?=\s*[\]}])|(NaN)/g;

/** One value, or one on each line, with the slips of hand editing and of pandas. Undefined for anything else. */
export function parseJson(text: string): unknown {
  const mended = () => text.replace(SLIPS, (_, string, nan) => string ?? (nan ? 'null' : ''));
  for (const candidate of [() => text, mended, () => `[${mended().replace(/\}\s*[\r\n]\s*\{/g, '},{')}]`]) {
    try {
      return JSON.parse(candidate());
    } catch {}
  }
  return undefined;
}

function readUnparsed(text: string): Imported {
  // The codec reads a page whose blob has line breaks in it.
  if (/"blob"\s*:/.test(text)) return readWikiPage(text);
  const isWhole = /[\]}]$/.test(text.trimEnd());
  const cause = isWhole ? 'look for a lost comma, quotation mark or bracket' : 'its end is missing';
  throw new ImportError(`The file is not valid JSON: ${cause}.`);
}

/** `value` is what `parseJson` made of `text`. */
export function readJson(value: unknown, text: string, choices: Choices): Imported {
  if (isTooDeep(value, DEEPEST)) throw new ImportError(`The file is past the limit of ${DEEPEST} levels of nesting.`);
  if (Array.isArray(value)) return readLists(value, choices);
  if (!isObject(value)) return readUnparsed(text);
  const format = readText(value.format).trim().toLowerCase();
  if (format === EXPORT || format === BACKUP) return readOurs(value);
  if (format === 'tbun-manifest')
    throw new ImportError('This is Toolbox-NXG’s list of pages, which holds no notes. Import each page that it lists.');
  if ('usernoteColors' in value)
    throw new ImportError('This is Toolbox’s settings. The notes are on the page “usernotes”.');
  return readIfPage(value) ?? readLists(value, choices);
}
