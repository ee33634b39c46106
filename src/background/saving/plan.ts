// From the pages and the waiting changes: the next write, and what each change will then have done. Pure.
import { PageError } from '../../codec/json';
import { type Note, type NoteChange, originOf } from '../../codec/note';
import { applyChanges, keysOf, type Notebook, notesOf } from '../../codec/notebook';
import { copiesOf } from '../../codec/same';
import {
  asFoundOn,
  isArchive,
  isShard,
  layoutOf,
  livePages,
  type NotesOn,
  newestIn,
  notesOn,
  open,
  type Page,
  type Snapshot,
} from '../../codec/wiki/layout';
import type { WikiChange } from '../../messages';
import { type Entry, type Progress, unfinished } from './outbox';
import { isSameManner, type Manner, nextWrite } from './route';

export interface Item {
  entry: Entry;
  index: number;
  /** Once the write, if there is one, has landed. */
  progress: Progress;
  edits: NoteChange[];
}

export interface Plan {
  write?: { page: Page; items: Item[]; manner: Manner; restsOnOtherPage?: boolean };
  /** The first change that is not about a note, when it is its turn. */
  other?: Item;
  /** Changes that need no write. */
  ended: Item[];
  /** Entries that need a page which cannot be read. */
  blocked: Map<Entry, PageError>;
}

/** Leaves room on an archive page for later edits to its notes. */
const ARCHIVE_CLOSES_AT = 450_000;
/** About as many notes as an archive page holds. */
const ARCHIVE_BATCH = 12_000;

const isSameMove = (a: NoteChange | undefined, b: NoteChange) =>
  a?.kind === 'move' && b.kind === 'move' && a.archived === b.archived && copiesOf(a.note, [b.note]).length > 0;

/** Gathers every change that can go in one write, to the page that the first one needs. */
export function plan(pages: Snapshot, entries: Entry[]): Plan {
  const layout = layoutOf(pages);
  const newest = layout.archives.at(-1);
  const openArchive =
    newest && (pages.get(newest)?.text?.length ?? 0) < ARCHIVE_CLOSES_AT ? newest : layout.nextArchive;
  const latest = newestIn(pages);
  const result: Plan = { ended: [], blocked: new Map() };
  /** Notes whose later changes must wait for a later write. */
  const held = new Set<string>();
  /** By note, the move that this write ends, until another change to that note is met. */
  const ending = new Map<string, NoteChange>();
  /** By user, the notes that the write's page will hold. */
  const coming = new Map<string, NoteChange[]>();
  const errorOn = (names: (string | undefined)[]) =>
    names
      .map((name) => pages.get(name ?? ''))
      .map((page) => page && open(page))
      .find((state) => state instanceof PageError);

  for (const entry of entries) {
    for (const [index, change] of unfinished(entry) as [number, WikiChange][]) {
      const given = entry.progress[index] ?? {};
      if (!('note' in change)) {
        if (!result.write && !held.has(change.kind)) result.other ??= { entry, index, progress: given, edits: [] };
        held.add(change.kind);
        continue;
      }
      const [user, origin] = [change.note.user.toLowerCase(), originOf(change.note)];
      // Asked for twice, it is made once: by the second time, a teammate may have moved the note back.
      if (isSameMove(ending.get(origin), change) && !given.did && !result.blocked.has(entry))
        result.write?.items.push({ entry, index, progress: { end: 'done' }, edits: [] });
      else ending.delete(origin);
      if (held.has(origin) || result.blocked.has(entry)) {
        held.add(origin);
        continue;
      }
      const stored = notesOn(pages, user);
      const on: NotesOn = (name) =>
        name === result.write?.page.name && coming.has(user)
          ? afterEdits(result.write.page, user, coming.get(user) ?? [])
          : stored(name);
      const {
        page,
        edits,
        progress,
        manner = {},
        restsOnOtherPage,
      } = nextWrite(entry, index, layout, on, openArchive, latest);
      // "Not found" means nothing while a page that might hold the note cannot be read.
      const searched = progress.end === 'missed' ? layout.archives : [];
      const error = layout.error ?? errorOn([...livePages(layout, user), page, ...searched]);
      if (error && !(entry.isCancelled && !given.did)) result.blocked.set(entry, error);
      else if (!page) {
        // What rests on an earlier change in this write is decided once that has landed.
        const restsOnWrite = coming.get(user)?.some(({ note }) => originOf(note) === origin);
        if (!restsOnWrite) result.ended.push({ entry, index, progress, edits });
        if (given.did && !restsOnWrite) continue;
      } else if (!result.other) {
        result.write ??= { page: pages.get(page) as Page, items: [], manner };
        const { write } = result;
        const isFull = isArchive(page) && write.items.length >= ARCHIVE_BATCH;
        if (write.page.name === page && isSameManner(write.manner, manner) && !isFull) {
          write.items.push({ entry, index, progress, edits });
          write.restsOnOtherPage ||= restsOnOtherPage;
          if ((isShard(page) || given.did) && !entry.isCancelled && manner.remark !== 'repair')
            ending.set(origin, change);
          coming.set(user, [...(coming.get(user) ?? []), ...edits]);
          if (!layout.hasMirror && change.kind !== 'move' && !change.note.archived && !given.did) continue;
        }
      }
      held.add(origin);
    }
  }
  return result;
}

/** One user's notes on a page, after edits that have not been written yet. */
function afterEdits(page: Page, user: string, edits: NoteChange[]): Note[] {
  const notebook = open(page) as Notebook;
  const users = Object.fromEntries(keysOf(notebook, user).map((key) => [key, notebook.users[key] ?? null]));
  return asFoundOn(page.name, notesOf(applyChanges({ ...notebook, users }, edits).notebook, user));
}
