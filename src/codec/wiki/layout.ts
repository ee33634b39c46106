// Which pages hold a subreddit's notes, and what they say together. Pure.
import { unpackBlob } from '../blob.js';
import { readPage } from '../classic.js';
import type { Config } from '../config.js';
import { damaged, type JsonObject, PageError, parseObject } from '../json.js';
import { decodeManifest, type Manifest, shardFor } from '../manifest.js';
import { inflateAhead } from '../native.js';
import type { Note } from '../note.js';
import { type Notebook, notesOf } from '../notebook.js';
import { indexNotes } from '../same.js';
import { OFF_THE_MIRROR, readShard } from '../shard.js';
import type { Revision } from './reasons.js';

export const USERNOTES = 'usernotes';
export const TOOLBOX = 'toolbox';
export const NXG_CONFIG = 'toolbox-nxg';
export const NXG_MANIFEST = 'toolbox-nxg/usernotes';

export const archivePage = (number: number) => `usernotes/archive/${number}`;
export const shardPage = (name: string) => `${NXG_MANIFEST}/${name}`;
export const isArchive = (page: string) => page.startsWith('usernotes/archive/');
export const isShard = (page: string) => page.startsWith(shardPage(''));
export const holdsNotes = (page: string) => page === USERNOTES || isArchive(page) || isShard(page);
export const concernsUs = (page: string) => holdsNotes(page) || [TOOLBOX, NXG_CONFIG, NXG_MANIFEST].includes(page);
/** Reddit's limit, in bytes. */
export const limitOf = (page: string) => (page === USERNOTES ? 1_048_576 : 524_288);

export interface Page {
  name: string;
  /** Empty where the page has none. */
  revision: string;
  /** Of that revision, in Reddit's seconds. */
  time: number;
  /** Null when the page has not been created. */
  text: string | null;
  /** Differs whenever the text does: a revision id, or the token of our own write. */
  version: string;
  /** We wrote this text and have not seen its revision yet; `revision` is still the one we wrote over. */
  unconfirmed?: boolean;
  storedAt: number;
  /** For a page that is damaged or was wiped: its last good revision. Null when there is none. */
  lastGood?: { revision: Revision; text: string } | null;
}

/** The pages at hand, by name. */
export type Snapshot = Map<string, Page>;

export function decode(name: string, text: string, unpack = unpackBlob): Notebook | PageError {
  try {
    return isShard(name) ? readShard(text, unpack) : readPage(text, unpack);
  } catch (error) {
    if (error instanceof PageError) return new PageError(error.kind, `${name}: ${error.message}`);
    throw error;
  }
}

const decoded = new WeakMap<object, Notebook | PageError>();

function decodeOnce(name: string, holder: { text: string | null }) {
  const result = decoded.get(holder) ?? decode(name, holder.text ?? '');
  decoded.set(holder, result);
  return result;
}

/** Below this many characters, pako is done before the browser's zlib has begun. */
export const LARGE = 30_000;

/** Decodes a large page the faster way, so that `open` finds it done. */
export async function openAhead(page: Page) {
  if (!page.text || page.text.length < LARGE || !holdsNotes(page.name) || decoded.has(page)) return;
  const unpack = await inflateAhead(page.text);
  if (!decoded.has(page)) decoded.set(page, decode(page.name, page.text, unpack));
}

/** Spares the decoding of a text that we have just made. */
export const remember = (page: Page, notebook: Notebook) => decoded.set(page, notebook);

export function open(page: Page): Notebook | PageError {
  const result = decodeOnce(page.name, page);
  return page.lastGood && !(result instanceof PageError) ? damaged(`${page.name}: all its notes were wiped`) : result;
}

/** The page's notes, or failing that its last good revision's. Never to be written back. */
export function readable(page: Page | undefined): Notebook | undefined {
  const result = page && decodeOnce(page.name, page.lastGood ?? page);
  return result instanceof PageError ? undefined : result;
}

const configs = new WeakMap<Page, JsonObject | undefined>();

export function configOf(page: Page | undefined): JsonObject | undefined {
  if (!page?.text) return undefined;
  try {
    if (!configs.has(page)) configs.set(page, parseObject(page.text, 'the page'));
  } catch {
    configs.set(page, undefined);
  }
  return configs.get(page);
}

const manifests = new WeakMap<Page, Manifest>();

const manifestTextOf = (page: Page | undefined) => page?.lastGood?.text ?? page?.text ?? '';

function manifestOf(page: Page | undefined): Manifest {
  const manifest = (page && manifests.get(page)) ?? decodeManifest(manifestTextOf(page));
  if (page) manifests.set(page, manifest);
  return manifest;
}

export interface Layout {
  /** Set where the notes are in Toolbox-NXG's shards. */
  manifest?: Manifest;
  /** Whether `usernotes` mirrors the shards' active notes. */
  hasMirror: boolean;
  /** The page that has the last word on a user's live notes. */
  homeOf(user: string): string;
  homes: string[];
  archives: string[];
  /** The first archive page that is not known to exist. */
  nextArchive: string;
  /** Why the layout is a guess, on which nothing may be written. */
  error?: PageError;
}

/** An archive page that was removed still counts, or it would take all later ones out of sight with it. */
function archivesIn(pages: Snapshot) {
  const archives: string[] = [];
  const exists = (page?: Page) => typeof page?.text === 'string' || Boolean(page?.lastGood);
  while (exists(pages.get(archivePage(archives.length + 1)))) archives.push(archivePage(archives.length + 1));
  return archives;
}

/** Undefined for a team that does not use NXG. */
function nxgSettingsIn(pages: Snapshot) {
  const toolbox = configOf(pages.get(TOOLBOX));
  const isMarker = toolbox?.['Toolbox.Utils.wikiLayout'] === 'nxg';
  const text = pages.get(NXG_CONFIG)?.text?.trim() ?? '';
  if (!text && !isMarker) return undefined;
  const error =
    text && !configOf(pages.get(NXG_CONFIG)) ? damaged(`the page ${NXG_CONFIG} is not valid JSON`) : undefined;
  const [, flag] = /"Toolbox\.Utils\.compatibilityWrites"\s*:\s*(true|false)/.exec(text) ?? [];
  return { error, isMirrored: flag ? flag === 'true' : !isMarker && Boolean(toolbox || error) };
}

/** Throws where the manifest cannot be read. */
function shardsIn(pages: Snapshot) {
  const page = pages.get(NXG_MANIFEST);
  const manifest = manifestOf(page);
  const homes = manifest.shards.map((shard) => shardPage(shard.page));
  const lost = page?.text ? homes.find((name) => pages.get(name)?.text === null) : undefined;
  const errors = [
    page?.lastGood && damaged(`${NXG_MANIFEST}: it was wiped or damaged`),
    lost && damaged(`${lost}: the manifest lists it, but it is missing`),
  ];
  const homeOf = (user: string) => shardPage(shardFor(manifest, user).page);
  return { manifest, homes, homeOf, error: errors.find((error) => error instanceof PageError) };
}

/** What has not been read counts as absent, so that `usernotes` alone can fill badges. */
export function layoutOf(pages: Snapshot): Layout {
  const archives = archivesIn(pages);
  const nextArchive = archivePage(archives.length + 1);
  const classic = { hasMirror: false, homeOf: () => USERNOTES, homes: [USERNOTES], archives, nextArchive };
  const nxg = nxgSettingsIn(pages);
  if (!nxg) return classic;
  // NXG has not moved the notes yet.
  if (nxg.isMirrored && !manifestTextOf(pages.get(NXG_MANIFEST)).trim()) return { ...classic, error: nxg.error };
  try {
    const shards = shardsIn(pages);
    const mirror = pages.get(USERNOTES);
    // A mirror begun with our one note would have NXG archive all the others.
    const hasMirror = nxg.isMirrored && mirror?.text !== null;
    return { ...classic, ...shards, hasMirror, error: shards.error ?? nxg.error };
  } catch (cause) {
    const { kind, message } = cause as PageError;
    return { ...classic, error: new PageError(kind, `${NXG_MANIFEST}: ${message}`) };
  }
}

/** The pages that hold a user's live notes, the mirror first. */
export const livePages = ({ hasMirror, homeOf }: Layout, user: string) => [
  ...(hasMirror ? [USERNOTES] : []),
  homeOf(user),
];

/** The pages that hold the team's types and rules. */
export function configIn(pages: Snapshot): Config {
  const { manifest, hasMirror } = layoutOf(pages);
  const toolbox = configOf(pages.get(TOOLBOX));
  const isUnused = manifest && !(hasMirror || toolbox?.usernoteColors);
  return { manifest, nxg: configOf(pages.get(NXG_CONFIG)), toolbox: isUnused ? undefined : (toolbox ?? { ver: 1 }) };
}

export interface Needs {
  /** `badges` are the fewest pages that show the live notes; `live` adds all that a new note needs. */
  level: 'badges' | 'live' | 'all';
  /** Without it, everybody. */
  users?: string[];
}

/** The pages to read, most wanted first. Reading them can lengthen the list. */
export function pagesFor(pages: Snapshot, { level, users }: Needs): string[] {
  const layout = layoutOf(pages);
  const homes = users ? [...new Set(users.map(layout.homeOf))] : layout.homes;
  const isOnlySharded = layout.manifest && !layout.hasMirror;
  if (level === 'badges' && !isOnlySharded && pages.get(USERNOTES)?.text !== null) return [USERNOTES];
  const usesNxg = layout.manifest || pages.get(NXG_CONFIG)?.text;
  return [
    // Where it is absent, its creation may be the mirror's return.
    ...(isOnlySharded && pages.get(USERNOTES)?.text !== null ? [] : [USERNOTES]),
    TOOLBOX,
    NXG_CONFIG,
    ...(usesNxg ? [NXG_MANIFEST] : []),
    ...homes,
    ...(level === 'all' ? [...layout.archives, layout.nextArchive] : []),
  ];
}

/** One user's notes on one page; undefined where the page is not at hand. */
export type NotesOn = (page: string) => Note[] | undefined;

export const asFoundOn = (page: string, notes: Note[]): Note[] =>
  isShard(page)
    ? notes
    : notes.map(({ archivedBy, ...note }) =>
        isArchive(page) ? { ...note, archived: true, ...(archivedBy && { archivedBy }) } : note,
      );

export const notesOn =
  (pages: Snapshot, user: string): NotesOn =>
  (name) => {
    const notebook = readable(pages.get(name));
    return notebook && asFoundOn(name, notesOf(notebook, user));
  };

export const isOffTheMirror = (note: Note) => note.archivedBy?.by === OFF_THE_MIRROR;

/** A note that has only dropped off the mirror is back as soon as an old copy is saved. */
export const isPutAway = (note: Note) => Boolean(note.archived) && !isOffTheMirror(note);

export const isByRule = (note: Note) => note.archivedBy?.by === '[auto]';

export function notAmong(notes: Note[], others: Note[]) {
  const index = indexNotes(others);
  return notes.filter((note) => !index.sameAs(note).length);
}

/** The shard and the mirror, reconciled as NXG would at its next read. */
function reconcile(shard: Note[], mirror: Note[]): Note[] {
  const mirrored = indexNotes(mirror);
  const kept = shard.map((note) => {
    if (note.archived) return note;
    const [copy] = mirrored.sameAs(note);
    if (copy) return { ...note, link: note.link ?? copy.link };
    return { ...note, archived: true, archivedBy: { by: OFF_THE_MIRROR, at: 0 } };
  });
  return [...kept, ...notAmong(mirror, shard)];
}

/** NXG archives a note, and adds it again, when Toolbox has respelt it on the mirror. */
function withoutRespelt(notes: Note[]) {
  if (!notes.some(isOffTheMirror)) return notes;
  const live = indexNotes(notes.filter(({ archived }) => !archived));
  return notes.filter((note) => !isOffTheMirror(note) || !live.sameAs(note).length);
}

/** A user's notes as the team has them: each once, however many pages hold it. */
export function teamNotes(layout: Layout, user: string, on: NotesOn): Note[] {
  const home = on(layout.homeOf(user));
  const mirror = layout.hasMirror ? on(USERNOTES) : undefined;
  const notes = withoutRespelt(home && mirror ? reconcile(home, mirror) : (home ?? mirror ?? []));
  const archived = layout.archives.flatMap((page) => on(page) ?? []);
  if (!archived.length) return notes;
  const index = indexNotes(notes);
  return [...notes, ...archived.filter((note) => !index.copiesOf(note).length)];
}
