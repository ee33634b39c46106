// From the pages and the waiting changes: the next write, and how far each change will then have come.
import { PageError } from '../json.js';
import { identityOf, type NoteChange, type Stamp } from '../note.js';
import { EditedPages } from './edited-pages.js';
import { isArchive, type Layout, layoutOf, livePages, open, type Page, type Snapshot } from './layout.js';
import { hasEnded, type Progress } from './progress.js';
import type { Manner } from './reasons.js';
import { nextStep, type PageStep, repeatOn, type Step } from './step.js';

/** Changes that were asked for together, and are made in their order. */
export interface Batch {
  /** Those without a note are about a whole page, and are left to the caller. */
  changes: (NoteChange | { kind: string })[];
  progress: Progress[];
  /** The user's name as Reddit spells it, where that is known. */
  spelling?: string;
  /** `carried` repeats somebody else's changes: on `page` alone, if it names one. */
  kind?: string;
  page?: string;
  /** Only what has begun is still to be finished. */
  isCancelled?: boolean;
}

export interface Item<Entry extends Batch = Batch> {
  entry: Entry;
  index: number;
  /** Once the write, if there is one, has landed. */
  progress: Progress;
  edits: NoteChange[];
}

export interface PlannedWrite<Entry extends Batch> {
  page: Page;
  items: Item<Entry>[];
  manner: Manner;
  /** The other pages have to be current, since Reddit checks only this one. */
  restsOnOtherPage: boolean;
}

export interface WritePlan<Entry extends Batch> {
  write?: PlannedWrite<Entry>;
  /** A change to a whole page, when it is its turn. There is no `write` then. */
  other?: Item<Entry>;
  /** Changes that need no write. */
  ended: Item<Entry>[];
  /** Entries that need a page which cannot be read. */
  blocked: Map<Entry, PageError>;
}

/** Leaves room on an archive page for later edits to its notes. */
const ARCHIVE_CLOSES_AT = 450_000;
/** About as many notes as an archive page holds. */
const ARCHIVE_BATCH = 12_000;
/** A second write that comes later than this is marked as delayed, since a teammate may have acted on the note. */
const AT_ONCE_SECONDS = 10;

export const isNoteChange = (change: { kind: string }): change is NoteChange =>
  ['add', 'edit', 'remove', 'move'].includes(change.kind);

const wordingsIn = (change: NoteChange) => (change.kind === 'edit' ? [change.note, change.to] : [change.note]);

function openArchiveIn(pages: Snapshot, { archives, nextArchive }: Layout) {
  const newest = archives.at(-1);
  return newest && (pages.get(newest)?.text?.length ?? 0) < ARCHIVE_CLOSES_AT ? newest : nextArchive;
}

function mannerOf(entry: Batch, before: Progress, { edits, progress }: PageStep, now: number): Manner {
  const kind = progress.did?.kind;
  const isFirstWrite = progress.pages.length === 1;
  const rewords = edits.some((edit) => edit.kind === 'edit' || (edit.kind === 'add' && isFirstWrite));
  // An edit's write that only clears away its old wording is no new decision.
  const isRepair = entry.kind === 'carried' || (kind === 'edit' && !rewords);
  if (isRepair) return { isMove: kind === 'move', remark: 'repair', isDeletion: kind === 'remove' };
  const hasWaited = before.stage === 'begun' && now - (before.wroteAt ?? now) > AT_ONCE_SECONDS;
  return { isMove: kind === 'move', remark: hasWaited ? 'delayed' : undefined, isDeletion: false };
}

const isSameManner = (a: Manner, b: Manner) =>
  a.isMove === b.isMove && a.isDeletion === b.isDeletion && a.remark === b.remark;

class Planner<Entry extends Batch> {
  readonly plan: WritePlan<Entry> = { ended: [], blocked: new Map() };
  private readonly layout: Layout;
  private readonly openArchive: string;
  private readonly edited: EditedPages;
  /** The wordings whose later changes must wait for a later write. */
  private readonly held = new Set<string>();
  /** The wordings that this write alters. */
  private readonly altered = new Set<string>();

  constructor(
    private readonly pages: Snapshot,
    private readonly stamp: Stamp,
  ) {
    this.layout = layoutOf(pages);
    this.openArchive = openArchiveIn(pages, this.layout);
    this.edited = new EditedPages(pages);
  }

  addEntry(entry: Entry) {
    for (const [index, change] of entry.changes.entries()) {
      const progress = entry.progress[index] as Progress;
      if (hasEnded(progress)) continue;
      if (isNoteChange(change)) {
        this.addChange(entry, index, change, progress);
        continue;
      }
      // What follows a change to a whole page may rest on it.
      if (!this.plan.write && !this.plan.blocked.has(entry)) this.plan.other = { entry, index, progress, edits: [] };
      return;
    }
  }

  private addChange(entry: Entry, index: number, change: NoteChange, progress: Progress) {
    if (entry.isCancelled && progress.stage === 'waiting') {
      this.plan.ended.push({ entry, index, progress: { ...progress, stage: 'cancelled' }, edits: [] });
      return;
    }
    const keys = wordingsIn(change).map(identityOf);
    const isFree = !this.plan.blocked.has(entry) && !keys.some((key) => this.held.has(key));
    if (isFree && this.take(entry, index, change, progress, keys)) return;
    for (const key of keys) this.held.add(key);
  }

  /** Adds the change's next step to the plan. Returns whether a later change to the same note can follow it now. */
  private take(entry: Entry, index: number, change: NoteChange, before: Progress, keys: string[]): boolean {
    const { layout, openArchive, stamp } = this;
    const did = (before.stage === 'begun' && before.did) || change;
    const around = { layout, openArchive, stamp, on: this.edited.notesLike(wordingsIn(did)) };
    const step = entry.page ? repeatOn(entry.page, change, before, around) : nextStep(change, before, around);
    const error = this.errorFor(change, step);
    if (error) {
      this.plan.blocked.set(entry, error);
      return false;
    }
    if (step.page === undefined) {
      // It needs no write only because of an earlier change in this one, so it waits to see that land.
      if (keys.some((key) => this.altered.has(key))) return false;
      this.plan.ended.push({ entry, index, progress: step.progress, edits: [] });
      // "Nothing to do" is looked at a second time before it counts, and later changes wait for that.
      return before.stage === 'begun';
    }
    if (!this.join({ entry, index, progress: step.progress, edits: step.edits }, before, step)) return false;
    for (const key of keys) this.altered.add(key);
    const isOnePage = !layout.hasMirror && step.progress.did?.kind !== 'move' && !isArchive(step.page);
    return isOnePage && before.stage === 'waiting';
  }

  /** Puts a step in the write, if it belongs there. */
  private join(item: Item<Entry>, before: Progress, step: PageStep): boolean {
    const manner = mannerOf(item.entry, before, step, this.stamp.at);
    this.plan.write ??= { page: this.pages.get(step.page) as Page, items: [], manner, restsOnOtherPage: false };
    const { write } = this.plan;
    const isFull = isArchive(step.page) && write.items.length >= ARCHIVE_BATCH;
    if (write.page.name !== step.page || !isSameManner(write.manner, manner) || isFull) return false;
    write.items.push(item);
    write.restsOnOtherPage ||= step.restsOnOtherPage;
    this.edited.apply(step.page, step.edits);
    return true;
  }

  private errorFor({ note }: NoteChange, step: Step): PageError | undefined {
    const { layout, pages } = this;
    // "Not found" means nothing while a page that might hold the note cannot be read.
    const searched = step.progress.stage === 'missed' ? layout.archives : [];
    const states = [...livePages(layout, note.user), step.page ?? '', ...searched]
      .flatMap((name) => pages.get(name) ?? [])
      .map(open);
    return layout.error ?? states.find((state) => state instanceof PageError);
  }
}

/** Gathers every change that can go in one write, to the page that the first one needs. `stamp` is who and when. */
export function plan<Entry extends Batch>(pages: Snapshot, entries: Entry[], { by, at }: Stamp): WritePlan<Entry> {
  const planner = new Planner<Entry>(pages, { by, at });
  for (const entry of entries) if (!planner.plan.other) planner.addEntry(entry);
  return planner.plan;
}
