import { type Unpack, unpackBlob } from './blob.js';
import { readOptional, readStamp, readText, readTime, readType } from './fields.js';
import { damaged, isObject, type JsonObject, PageError, parseObject, unknownKeys } from './json.js';
import { createNotebook, type Format, type Notebook, type Stored, storedNotes } from './notebook.js';

const NOTE_KEYS = ['n', 't', 'm', 'w', 'l', 'archivedBy'];

type Constants = { users: unknown[]; warnings: unknown[] };

const readIndex = (value: unknown) =>
  typeof value === 'number' || (typeof value === 'string' && value) ? Number(value) : -1;

/** Some bots write the value itself where its index belongs. */
function lookUp(list: unknown[], value: unknown) {
  const index = readIndex(value);
  return Number.isNaN(index) ? value : list[index];
}

/** Returns a function that finds or appends an entry of one constants list. */
function appender(notebook: Notebook, list: unknown[], field: 'm' | 'w') {
  let referenced: Set<number> | undefined;
  return (value: string | null) => {
    const known = list.indexOf(value);
    if (known >= 0) return known;
    referenced ??= new Set(
      Object.keys(notebook.users).flatMap((key) => storedNotes(notebook, key).map((note) => readIndex(note?.[field]))),
    );
    // An old note may point past the end; filling that slot would give it a wrong moderator or type.
    while (referenced.has(list.length)) list.push(null);
    return list.push(value) - 1;
  };
}

const timeOf = (stored: Stored | undefined) => readTime(stored?.t) ?? 0;

/** Puts each new note before the first that is no newer: Toolbox's badge shows the first, so an old one must not lead. */
function mergeByTime(list: Stored[], added: JsonObject[]): Stored[] {
  const oldestFirst = added.toSorted((a, b) => timeOf(a) - timeOf(b));
  const merged: Stored[] = [];
  for (const stored of list) {
    while (stored && oldestFirst.length && timeOf(oldestFirst.at(-1)) >= timeOf(stored)) {
      merged.push(oldestFirst.pop() as JsonObject);
    }
    merged.push(stored);
  }
  return merged.concat(oldestFirst.reverse());
}

const classic: Format = {
  listKey: 'ns',
  read(page, user, stored) {
    const { users, warnings } = page.constants as Constants;
    const extra = unknownKeys(stored, NOTE_KEYS);
    return {
      user,
      text: readText(stored.n),
      time: readTime(stored.t),
      moderator: readOptional(lookUp(users, stored.m)),
      type: readType(lookUp(warnings, stored.w)),
      link: readOptional(stored.l),
      ...(isObject(stored.archivedBy) && { archivedBy: readStamp(stored.archivedBy) }),
      ...(extra && { extra }),
    };
  },
  writer(notebook) {
    const old = notebook.page.constants as Constants;
    const constants = { ...old, users: [...old.users], warnings: [...old.warnings] };
    const moderatorIndex = appender(notebook, constants.users, 'm');
    const typeIndex = appender(notebook, constants.warnings, 'w');
    return {
      page: { ...notebook.page, constants },
      store: ({ text, time, moderator, type, link, extra, archivedBy }) => ({
        ...extra,
        n: text,
        t: time ?? 0,
        m: moderatorIndex(moderator),
        l: link ?? '',
        w: typeIndex(type),
        ...(archivedBy && { archivedBy }),
      }),
      add: (record, list, added) => ({ ...record, ns: mergeByTime(list, added) }),
      edit: (stored, from, to) => ({
        ...stored,
        ...(from.text !== to.text && { n: to.text }),
        ...(from.type !== to.type && { w: typeIndex(to.type) }),
      }),
      move: (stored) => stored,
      join: (record, notes, other, others) => ({
        ...other,
        ...record,
        ns: [...notes, ...others].sort((a, b) => timeOf(b) - timeOf(a)),
      }),
      isSpent: (record) => Object.keys(record).length === 1,
    };
  },
};

function readConstants(value: unknown): Constants {
  const constants = value ?? {};
  if (isObject(constants)) {
    const users = constants.users ?? [];
    const warnings = constants.warnings ?? [];
    if (Array.isArray(users) && Array.isArray(warnings)) return { ...constants, users, warnings };
  }
  throw damaged('the constants are not lists');
}

/** A hand-edited page may have real line breaks inside the blob's string. */
const joinBlobLines = (text: string) => text.replace(/"blob"\s*:\s*"[^"]*"/, (blob) => blob.replace(/[\r\n\t]/g, ''));

function takeUsers(page: JsonObject, version: number, unpack: Unpack): JsonObject {
  const holdsUsers = (key: string) => isObject(page[key]) && Object.keys(page[key]).length > 0;
  if (version === 6) {
    // Notes under another key must not pass for none, nor a page whose moderators show that it has had some.
    const holdsMore = Object.entries(page).some(([key, value]) => key !== 'constants' && readText(value).length > 20);
    const users =
      page.blob || holdsMore || readConstants(page.constants).users.length || holdsUsers('data') || holdsUsers('users')
        ? unpack(page.blob)
        : {};
    delete page.blob;
    return users;
  }
  if ([holdsUsers('data'), holdsUsers('users'), page.blob].filter(Boolean).length > 1) {
    throw damaged(`the version ${version} page has notes in more than one of "data", "users" and "blob"`);
  }
  const key = holdsUsers('users') || !isObject(page.data) ? 'users' : 'data';
  const users = page[key];
  if (!isObject(users) || page.blob) throw damaged(`the version ${version} page has no users under "data" or "users"`);
  delete page[key];
  return users;
}

function versionOf(page: JsonObject): number {
  if (page.format === 'nxg-usernotes') {
    throw new PageError('version', 'the page is a Toolbox-NXG shard, which decodeShard reads');
  }
  if (page.format === 'tbun-manifest') {
    throw new PageError('version', "the page is Toolbox-NXG's list of shards, which holds no notes");
  }
  const version = readIndex(page.ver);
  if (!(version >= 0)) throw damaged('the page has no version');
  if (![4, 5, 6].includes(version)) {
    throw new PageError('version', `the page has version ${version}, and only versions 4, 5 and 6 are supported`);
  }
  return version;
}

export const decodePage = (text: string): Notebook => readPage(text, unpackBlob);

export function readPage(text: string, unpack: Unpack): Notebook {
  if (!text.trim()) return createNotebook(classic, { ver: 6, constants: readConstants(null) }, {});
  const page = parseObject(text.includes('\n') ? joinBlobLines(text) : text, 'the page');
  const version = versionOf(page);
  const users = takeUsers(page, version, unpack);
  const notebook = createNotebook(classic, { ...page, ver: 6, constants: readConstants(page.constants) }, users);
  if (version === 4) {
    for (const note of Object.keys(users).flatMap((key) => storedNotes(notebook, key))) {
      if (note && Number(note.t) > 0) note.t = Math.floor(Number(note.t) / 1000);
    }
  }
  return notebook;
}
