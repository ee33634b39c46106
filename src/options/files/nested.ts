// Finds the lists of rows in any JSON, however they are nested, and lays each out as a table.
import { readText } from '../../codec/fields';
import { isObject, type JsonObject } from '../../codec/json';
import { bareUsername } from '../username';
import { meaningsOf } from './column-names';
import { guessRoles } from './columns';
import { findHeader, MOST_COLUMNS, type Table } from './table';

/** Cells by the name of their column. */
type Row = Map<string, string>;

export interface List extends Table {
  /** The keys that lead to it, such as `data.children`. */
  path: string;
}

const DEEPEST = 6;
/** Of an object's values, only the largest are searched for lists of their own. */
const MOST_SEARCHED = 20;
/** Keys that hold a list or describe a file. An object with many of these is not keyed by usernames. */
const STRUCTURE =
  /^(data|children|rows|items|results?|entries|list|records|values|bans|tags|types|meta(data)?|version|kind|count)$/i;
/** Reddit Enhancement Suite keeps each user's tag under such a key, among its settings. */
const TAG_PREFIX = /^tag\./;
const [USER_KEY, OTHER_KEY] = ['Username (key)', 'Listed under'];

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;
const holdsObjects = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(isObject);
const join = (path: string, key: string) => (path ? `${path}.${key}` : key);

/** An object's values, with those of the objects inside it under dotted names. */
function fieldsOf(object: JsonObject, path = ''): [string, unknown][] {
  return Object.entries(object).flatMap(([key, value]): [string, unknown][] => {
    if (value === null) return [];
    return isObject(value) ? fieldsOf(value, join(path, key)) : [[join(path, key), value]];
  });
}

/** An entry that has a list of notes inside it gives a row for each of them, with its own fields repeated. */
function rowsOf(value: unknown, name = 'Note'): Row[] {
  if (Array.isArray(value)) return value.flatMap((item) => rowsOf(item, name));
  if (!isObject(value)) return [new Map(value === null ? [] : [[name, readText(value)]])];
  const fields = fieldsOf(value);
  const inner =
    fields.find(([key, field]) => Array.isArray(field) && meaningsOf(key).get('text') === 0) ??
    fields.find(([, field]) => holdsObjects(field));
  const own = fields.filter((field) => field !== inner).map(([key, field]) => [key, cellOf(field)] as const);
  const innerRows = inner ? rowsOf(inner[1], inner[0]) : [];
  return innerRows.length ? innerRows.map((row) => new Map([...own, ...besides(own, row)])) : [new Map(own)];
}

const cellOf = (value: unknown) =>
  Array.isArray(value) && !value.some(isNested) ? value.map(readText).join(', ') : readText(value);

/** A row's cells, renamed where the entry around it has a field of the same name. */
function besides(outer: (readonly [string, string])[], row: Row) {
  return [...row].map(([key, cell]) => [outer.some(([name]) => name === key) ? `${key} (inner)` : key, cell] as const);
}

function tableOf(path: string, rows: Row[]): List[] {
  const names = new Set<string>();
  for (const row of rows) {
    for (const name of row.keys()) names.add(name);
  }
  if (names.size < 2) return [];
  // One column too many is enough for the table to be refused with its cause.
  const header = [...names].slice(0, MOST_COLUMNS + 1);
  const cells = rows.map((row) => header.map((name) => row.get(name) ?? ''));
  return [{ path, rows: [header, ...cells], headerAt: 0, faults: new Map() }];
}

/** Rows that give their type as an id gain that type's fields from a list of types beside them, as in SnooNotes. */
function addReferenced(rows: Row[], siblings: JsonObject) {
  for (const [listName, list] of Object.entries(siblings)) {
    if (!/types?$/i.test(listName) || !holdsObjects(list)) continue;
    const entries = rowsOf(list);
    const id = [...(entries[0]?.keys() ?? [])].find((key) => /type_?id$/i.test(key) && rows[0]?.has(key));
    if (!id) continue;
    const byId = new Map(entries.map((entry) => [entry.get(id), entry]));
    for (const row of rows) addFields(row, byId.get(row.get(id)), listName);
  }
}

function addFields(row: Row, entry: Row | undefined, listName: string) {
  for (const [key, cell] of entry ?? []) {
    if (!row.has(key)) row.set(join(listName, key), cell);
  }
}

function listOfItems(path: string, items: unknown[], siblings: JsonObject): List[] {
  if (items.some(isObject)) {
    const rows = rowsOf(items);
    addReferenced(rows, siblings);
    return tableOf(path, rows);
  }
  const rows = items.map((item) => [item].flat().map(readText));
  const { headerAt } = findHeader(rows);
  return headerAt < 0 ? [] : [{ path, rows, headerAt, faults: new Map() }];
}

/** The entries of an object that may be users' notes, and whether their keys can be trusted to be usernames. */
function entriesByUser(object: JsonObject) {
  const all = Object.entries(object);
  const tags = all.filter(([key]) => TAG_PREFIX.test(key));
  if (tags.length) {
    return { entries: tags.map(([key, tag]) => [key.replace(TAG_PREFIX, ''), tag] as const), areNames: true };
  }
  // Beside whole records, a lone word or number describes the file.
  const hasRecords = all.some(([, value]) => isObject(value) || holdsObjects(value));
  const entries = all.filter(([, value]) => isNested(value) || (!hasRecords && typeof value === 'string'));
  const structural = entries.filter(([key]) => STRUCTURE.test(key) || isColumnName(key));
  if (3 * structural.length > entries.length) return { entries: [], areNames: false };
  // One key alone, or a number, may be the name of anything.
  return { entries, areNames: entries.length > 1 && entries.some(([key]) => !/^\d+$/.test(key)) };
}

const isColumnName = (key: string) => [...meaningsOf(key).values()].some((rank) => rank < 2);

function listByKeys(path: string, object: JsonObject): List[] {
  const { entries, areNames } = entriesByUser(object);
  const keyed = entries.flatMap(([key, value]) => rowsOf(value).map((row) => ({ key, row })));
  const ownUser = [...(keyed[0]?.row.keys() ?? [])].find((name) => meaningsOf(name).get('user') === 0);
  const isKeyTheUser = ({ key, row }: (typeof keyed)[number]) =>
    bareUsername(row.get(ownUser ?? '') ?? key).toLowerCase() === bareUsername(key).toLowerCase();
  // Lists whose rows name other users than their keys are lists of their own, perhaps of several subreddits.
  if (!keyed.every(isKeyTheUser) && entries.some(([, value]) => Array.isArray(value))) return [];
  const column = areNames && !ownUser ? USER_KEY : OTHER_KEY;
  return tableOf(
    path,
    keyed.map(({ key, row }) => new Map([[column, key], ...row])),
  );
}

/** How many of the two columns that a note needs have been recognised. */
function clarityOf({ rows, headerAt }: List): number {
  const { roles } = guessRoles(rows[headerAt] ?? []);
  return Number(roles.includes('user')) + Number(roles.includes('text'));
}

function listsUnder(path: string, value: unknown, siblings: JsonObject, depth: number): List[] {
  if (Array.isArray(value)) return listOfItems(path, value, siblings);
  if (!isObject(value) || depth === DEEPEST) return [];
  const inside = Object.entries(value)
    .flatMap(([key, child]) => (isNested(child) ? { key, child, size: Object.keys(child).length } : []))
    .sort((a, b) => b.size - a.size)
    .slice(0, MOST_SEARCHED)
    .flatMap(({ key, child }) => listsUnder(join(path, key), child, value, depth + 1));
  const [byKeys] = listByKeys(path, value);
  if (!byKeys) return inside;
  // Each user's own list is part of the table by keys, and no choice beside it.
  const isWhole =
    clarityOf(byKeys) >= Math.max(0, ...inside.map(clarityOf)) && (byKeys.rows[0]?.length ?? 0) <= MOST_COLUMNS;
  return isWhole && !inside.some(isByUser) ? [byKeys] : inside;
}

const isByUser = ({ rows }: List) => rows[0]?.[0] === USER_KEY && rows[0].length > 2;

/** The lists that are likeliest to hold the notes, the longest first. */
export function listsIn(value: unknown): List[] {
  const found = listsUnder('', value, {}, 0);
  // The file may be one note, or one user with a list of notes.
  const asOneEntry = isObject(value) ? tableOf('', rowsOf(value)).filter((list) => clarityOf(list) === 2) : [];
  const clearest = Math.max(0, ...found.map(clarityOf));
  if (clearest < 2 && asOneEntry.length) return asOneEntry;
  return found.filter((list) => clarityOf(list) === clearest).sort((a, b) => b.rows.length - a.rows.length);
}
