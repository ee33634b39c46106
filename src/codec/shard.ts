import { type Unpack, unpackBlob } from './blob.js';
import { readOptional, readStamp, readText, readTime, readType } from './fields.js';
import { damaged, type JsonObject, PageError, parseObject, unknownKeys } from './json.js';
import { linkToUrl, urlToLink } from './links.js';
import { createNotebook, type Format, type Notebook, type Stored } from './notebook.js';

export const RETIRED_SHARD = 'TBUN-RETIRED';
/** Who NXG says archived a note that another tool took off its mirror. */
export const OFF_THE_MIRROR = '[6.x]';
const NOTE_KEYS = ['index', 'note', 'time', 'mod', 'type', 'link', 'archived'];
const MODMAIL = /^https:\/\/\w+\.reddit\.com\/mail\/\w+\/(\w+)\/?$/;

/** 32-bit FNV-1a of the lower-case name. */
export function hashUser(user: string): number {
  const lower = user.toLowerCase();
  let hash = 0x811c9dc5;
  for (let i = 0; i < lower.length; i++) hash = Math.imul(hash ^ lower.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Exactly as NXG spells them, or its mirror loses them. */
function storedLink(link: string, subreddit?: string) {
  const url = /^[lm],/.test(link) && linkToUrl(link);
  if (!url) return link.replace(MODMAIL, 'https://www.reddit.com/mail/perma/$1');
  const path = new URL(url).pathname.replace('/_/', '/-/');
  return `${subreddit ? `/r/${subreddit}` : ''}${path}${link.startsWith('l') ? '/' : ''}`;
}

function readLink(link: string | null) {
  if (link?.startsWith('/')) return urlToLink(link) ?? link;
  return link?.includes('/mail/perma/') ? link.replace(MODMAIL, 'https://mod.reddit.com/mail/all/$1') : link;
}

const nextIndexOf = (record: JsonObject, notes: Stored[]) =>
  notes.reduce((next, note) => Math.max(next, Number(note?.index) + 1 || 0), Number(record.nextIndex) || 0);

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
      link: readLink(link) ?? readOptional(stored.messageLink),
      ...(stored.archived ? { archived: true, archivedBy: readStamp(stored.archived) } : {}),
      ...(extra && { extra }),
    };
  },
  writer: (notebook, { by, at, subreddit, reserved }) => ({
    page: notebook.page,
    store: (note) => ({
      ...note.extra,
      index: null,
      note: note.text,
      time: note.time ?? 0,
      mod: note.moderator ?? '',
      ...(note.type && { type: note.type }),
      ...(note.link && { link: storedLink(note.link, subreddit) }),
      ...(note.archived && { archived: note.archivedBy ?? { by, at } }),
    }),
    add(record, list, added, user) {
      const first = nextIndexOf(record, list) + (reserved?.(user) ?? 0);
      const numbered = added.map((stored, i) => ({ ...stored, index: first + i }));
      return { ...record, nextIndex: first + added.length, notes: [...numbered.reverse(), ...list] };
    },
    edit: (stored, from, to) => ({
      ...stored,
      ...(from.text !== to.text && { note: to.text }),
      ...(from.type !== to.type && { type: to.type ?? undefined }),
    }),
    move(stored, archived, stamp) {
      const known = readStamp(stored.archived);
      const isSo =
        Boolean(stored.archived) === archived &&
        !(archived && stamp && known?.by === OFF_THE_MIRROR && stamp.by !== known.by);
      return isSo ? stored : { ...stored, archived: archived ? (stamp ?? { by, at }) : undefined };
    },
    join(record, notes, other, others) {
      const first = nextIndexOf(record, notes);
      const renumbered = others.map((note, i) => note && { ...note, index: first + i });
      return { ...other, ...record, nextIndex: first + others.length, notes: [...notes, ...renumbered] };
    },
    // The record holds `nextIndex`, and an index is never reused.
    isSpent: () => false,
  }),
};

export const decodeShard = (text: string): Notebook => readShard(text, unpackBlob);

export function readShard(text: string, unpack: Unpack): Notebook {
  if (!text.trim()) return createNotebook(shard, { format: 'nxg-usernotes', ver: 1 }, {});
  if (text.trim() === RETIRED_SHARD) throw damaged('the shard is retired, yet the manifest lists it');
  const { blob, ...page } = parseObject(text, 'the shard');
  if (page.format !== 'nxg-usernotes') {
    throw damaged(
      `the page is not a Toolbox-NXG shard${page.constants ? ', but of the kind that decodePage reads' : ''}`,
    );
  }
  if (Number(page.ver) !== 1)
    throw new PageError('version', `the shard has version ${page.ver}, and only version 1 is supported`);
  return createNotebook(shard, page, unpack(blob));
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
