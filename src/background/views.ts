// What tabs and the options page are shown: the pages' notes, with unsent changes on top. Pure.

import { applyConfig, rulesIn, typesIn } from '../codec/config';
import { readName } from '../codec/fields';
import { groupBy } from '../codec/group';
import { PageError } from '../codec/json';
import type { Note, NoteChange } from '../codec/note';
import { allNotes, storedNotes } from '../codec/notebook';
import { copiesOf } from '../codec/same';
import { timeline, withPending } from '../codec/timeline';
import {
  asFoundOn,
  configIn,
  configOf,
  holdsNotes,
  isArchive,
  layoutOf,
  limitOf,
  type Needs,
  NXG_CONFIG,
  notesOn,
  open,
  type Page,
  pagesFor,
  readable,
  type Snapshot,
  TOOLBOX,
  teamNotes,
  USERNOTES,
} from '../codec/wiki/layout';
import type { Change, Outline, ShownNote, SubredditFacts } from '../messages';
import { isAlert, type Problem, problem } from '../problems';
import { type Entry, unfinished } from './saving/entry';
import { pendingIn } from './saving/unsent';

/** A subreddit at one moment. */
export interface SubredditState
  extends Pick<SubredditFacts, 'account' | 'subreddit' | 'wasPublic' | 'keptAt' | 'losses'> {
  pages: Snapshot;
  entries: Entry[];
  /** Why Reddit could not be asked. */
  problem?: Problem;
}

/** More would make every answer to the manager slow while a large import is saved. */
const MOST_PENDING = 5000;

export const hasAll = (pages: Snapshot, needs: Needs) => pagesFor(pages, needs).every((name) => pages.has(name));

function notesPages(pages: Snapshot): Page[] {
  const { hasMirror, homes, archives } = layoutOf(pages);
  return [...(hasMirror ? [USERNOTES] : []), ...homes, ...archives].flatMap((name) => pages.get(name) ?? []);
}

const isUnparsable = (page?: Page) => Boolean(page?.text?.trim()) && !configOf(page);

const addsLiveNote = (change: Change) =>
  change.kind === 'add' ? !change.note.archived : change.kind === 'move' && !change.archived;

export function factsOf(
  { pages, entries, problem: failure, keptAt, ...names }: SubredditState,
  users?: string[],
): SubredditFacts {
  const layout = layoutOf(pages);
  let config = configIn(pages);
  for (const change of entries.flatMap((entry) => (entry.isCancelled ? [] : entry.changes.slice(0, 2)))) {
    if (change.kind === 'types' || change.kind === 'rules') config = applyConfig(config, change);
  }
  const used = notesPages(pages);
  const broken = used.find((page) => open(page) instanceof PageError);
  const error = broken ? (open(broken) as PageError) : layout.error;
  const isMissing = !hasAll(pages, { level: 'badges', users });
  const isLive = !layout.manifest || layout.hasMirror;
  return {
    ...names,
    types: typesIn(config),
    rules: rulesIn(config),
    hasSettings: pages.has(TOOLBOX) && pages.has(NXG_CONFIG),
    isConfigDamaged: [TOOLBOX, NXG_CONFIG].some((name) => isUnparsable(pages.get(name))),
    problem: error ? problem(error.kind, error.message) : failure,
    isUnread:
      isMissing ||
      used.some((page) => !isArchive(page.name) && !readable(page) && !(layout.hasMirror && page.name !== USERNOTES)),
    keptAt: isMissing ? undefined : keptAt,
    readableAt: broken?.lastGood?.revision.time,
    hidesArchived: Boolean(layout.manifest),
    fullness: isLive && !isMissing ? (pages.get(USERNOTES)?.text?.length ?? 0) / limitOf(USERNOTES) : null,
  };
}

export function notesFor({ pages, entries }: SubredditState, users: string[]): ShownNote[][] {
  const layout = layoutOf(pages);
  const pending = groupBy(pendingIn(entries), ({ change }) => change.note.user.toLowerCase());
  return users.map((user) => {
    const notes = timeline([teamNotes(layout, user, notesOn(pages, user))]);
    // Each change is shown on the note as the page has it, which another tool may have respelt.
    const asFound = (change: NoteChange) => ({ ...change, note: copiesOf(change.note, notes)[0] ?? change.note });
    return withPending(
      notes,
      (pending.get(user.toLowerCase()) ?? []).map(({ change, mark }) => ({ change: asFound(change), mark })),
    );
  });
}

export function outlineOf(known: SubredditState): Outline {
  const { pages, entries } = known;
  const used = notesPages(pages);
  const isJoined = layoutOf(pages).hasMirror;
  const parts = used.map(({ name, version, revision, lastGood }) => ({
    page: name,
    version: isJoined ? used.map((page) => page.version).join() : version,
    revision,
    readable: lastGood?.revision,
  }));
  let room = MOST_PENDING;
  const small = new Set(
    entries
      .toSorted((a, b) => a.changes.length - b.changes.length)
      .filter(({ changes }) => {
        room -= changes.length;
        return room >= 0;
      }),
  );
  return {
    ...factsOf(known),
    parts,
    isWhole: hasAll(pages, { level: 'all' }),
    incoming: entries
      .filter((entry) => !entry.isCancelled && !isAlert(entry.problem))
      .flatMap(unfinished)
      .filter(([, change]) => addsLiveNote(change)).length,
    pending: pendingIn(entries.filter((entry) => small.has(entry))),
  };
}

/** With a mirror, `usernotes` gives the active notes and each shard its archived ones. */
export function notesOnPage(pages: Snapshot, name: string): Note[] {
  const layout = layoutOf(pages);
  const notebook = holdsNotes(name) ? readable(pages.get(name)) : undefined;
  const own = notebook ? asFoundOn(name, allNotes(notebook)) : [];
  if (!layout.hasMirror || isArchive(name)) return timeline([own]);
  const users = new Set(own.map(({ user }) => user.toLowerCase()));
  const isHere = (note: Note) => !note.archived === (name === USERNOTES);
  return timeline([
    [...users].flatMap((user) => teamNotes({ ...layout, archives: [] }, user, notesOn(pages, user)).filter(isHere)),
  ]);
}

export const countOf = (pages: Snapshot) =>
  timeline(notesPages(pages).map(({ name }) => notesOnPage(pages, name))).length;

/** The users with live notes, sorted, one to a line: small enough to keep for every subreddit. */
export function notedUsers(pages: Snapshot): string {
  const { hasMirror, homes } = layoutOf(pages);
  const notebooks = (hasMirror ? [USERNOTES] : homes).flatMap((name) => readable(pages.get(name)) ?? []);
  const names = notebooks.flatMap((notebook) =>
    Object.keys(notebook.users).filter((key) => storedNotes(notebook, key).some((note) => note && !note.archived)),
  );
  return names
    .map((key) => `${readName(key).toLowerCase()}\n`)
    .sort()
    .join('');
}

export function isListed(lines: string, user: string): boolean {
  const wanted = `${user.toLowerCase()}\n`;
  for (let low = 0, high = lines.length; low < high; ) {
    const start = Math.max(low, lines.lastIndexOf('\n', ((low + high) >> 1) - 1) + 1);
    const line = lines.slice(start, lines.indexOf('\n', start) + 1);
    if (line === wanted) return true;
    if (line < wanted) low = start + line.length;
    else high = start;
  }
  return false;
}
