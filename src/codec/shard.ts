import { unpackBlob } from './blob.js';
import { readOptional, readText, readTime, readType } from './fields.js';
import { damaged, isObject, PageError, parseObject, unknownKeys } from './json.js';
import { linkToUrl, urlToLink } from './links.js';
import { createNotebook, type Format, type Notebook } from './notebook.js';

export const RETIRED_SHARD = 'TBUN-RETIRED';
const NOTE_KEYS = ['index', 'note', 'time', 'mod', 'type', 'link', 'archived'];
const MODMAIL = 'https://mod.reddit.com/';

/** 32-bit FNV-1a of the lower-case name. */
export function hashUser(user: string): number {
  const lower = user.toLowerCase();
  let hash = 0x811c9dc5;
  for (let i = 0; i < lower.length; i++) hash = Math.imul(hash ^ lower.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

function storedLink(link: string | null) {
  if (!link) return {};
  if (link.startsWith(MODMAIL)) return { messageLink: link };
  const url = /^[lm],/.test(link) && linkToUrl(link);
  return { link: url ? new URL(url).pathname.replace('/_/', '/-/') : link };
}

const shard: Format = {
  listKey: 'notes',
  read(_page, user, stored) {
    const link = readOptional(stored.link);
    const extra = unknownKeys(stored, link ? NOTE_KEYS : [...NOTE_KEYS, 'messageLink']);
    return {
      user,
      text: readText(stored.note),
      time: readTime(stored.time),
      moderator: readOptional(stored.mod),
      type: readType(stored.type),
      link: link?.startsWith('/') ? (urlToLink(link) ?? link) : (link ?? readOptional(stored.messageLink)),
      ...(stored.archived ? { archived: true } : {}),
      ...(extra && { extra }),
    };
  },
  writer: (notebook, stamp) => ({
    page: notebook.page,
    spell: (user) => user.toLowerCase(),
    add(record, list, note) {
      const used = list.map((other) => (isObject(other) ? Number(other.index) + 1 || 0 : 0));
      const index = Math.max(Number(record.nextIndex) || 0, ...used);
      const stored = {
        ...note.extra,
        index,
        note: note.text,
        time: note.time ?? 0,
        mod: note.moderator ?? '',
        ...(note.type && { type: note.type }),
        ...storedLink(note.link),
        ...(note.archived && { archived: stamp }),
      };
      return { ...record, nextIndex: index + 1, notes: [stored, ...list] };
    },
    edit: (stored, from, to) => ({
      ...stored,
      ...(from.text !== to.text && { note: to.text }),
      ...(from.type !== to.type && { type: to.type ?? undefined }),
    }),
    move: (stored, archived) =>
      Boolean(stored.archived) === archived ? stored : { ...stored, archived: archived ? stamp : undefined },
    // The record holds `nextIndex`, and an index is never reused.
    isSpent: () => false,
  }),
};

export function decodeShard(text: string): Notebook {
  if (!text.trim()) return createNotebook(shard, { format: 'nxg-usernotes', ver: 1 }, {});
  if (text.trim() === RETIRED_SHARD) throw damaged('the shard is retired, yet the manifest lists it');
  const { blob, ...page } = parseObject(text, 'the shard');
  if (page.format !== 'nxg-usernotes') throw damaged('the page is not a Toolbox-NXG shard');
  if (page.ver !== 1)
    throw new PageError('version', `the shard has version ${page.ver}, and only version 1 is supported`);
  return createNotebook(shard, page, unpackBlob(blob));
}

/** Halves a shard at its median hash; null when all its users share one hash. */
export function splitShard(notebook: Notebook): { start: number; lower: Notebook; upper: Notebook } | null {
  const hashes = [...new Set(Object.keys(notebook.users).map(hashUser))].sort((a, b) => a - b);
  const start = hashes[hashes.length >> 1];
  if (hashes.length < 2 || start === undefined) return null;
  const half = (isUpper: boolean) => {
    const users = Object.entries(notebook.users).filter(([user]) => hashUser(user) >= start === isUpper);
    return createNotebook(shard, notebook.page, Object.fromEntries(users));
  };
  return { start, lower: half(false), upper: half(true) };
}
