// The way that one change takes across the pages: which page to write next. Pure.
import { invert, type Note, type NoteChange, originOf } from '../../codec/note';
import { copiesOf, isSameNote, isSameType, mayBeOneNote } from '../../codec/same';
import {
  isArchive,
  isOffTheMirror,
  isPutAway,
  isShard,
  type Layout,
  livePages,
  type NotesOn,
  USERNOTES,
} from '../../codec/wiki/layout';
import type { Remark } from '../../codec/wiki/reasons';
import { begin, resultOf } from './begin';
import type { Entry, Progress } from './outbox';

/** Each has writes of its own, so that the reason tells a deletion from half a move, and a decision from a repair. */
export interface Manner {
  isMove?: boolean;
  /** Among repairs, an edit may do no more than remove words. */
  isDeletion?: boolean;
  remark?: Remark;
}

export const isSameManner = (a: Manner, b: Manner) =>
  !a.isMove === !b.isMove && !a.isDeletion === !b.isDeletion && a.remark === b.remark;

interface Next {
  /** Without one, the change has ended. */
  page?: string;
  edits: NoteChange[];
  progress: Progress;
  manner?: Manner;
  /** It goes by what another page holds, which `previous` does not check. */
  restsOnOtherPage?: boolean;
}

const MOST_WRITES = 8;
/** In longer than this, a teammate can see a note and decide something about it. */
export const AT_ONCE_SECONDS = 10;

/** A change that is under way, and the pages as they are now. */
class Route {
  readonly old: Note;
  readonly want: Note | null;
  readonly home: string;
  readonly pages: string[];
  readonly written: string[];
  /** The pages that should hold the note, and those that should lose it. */
  readonly holders: string[];
  readonly rest: string[];

  constructor(
    readonly did: NoteChange,
    readonly progress: Progress,
    readonly layout: Layout,
    readonly on: NotesOn,
    openArchive: string,
  ) {
    const [old, want] = [did.note, resultOf(did)];
    this.old = old;
    this.want = want;
    this.home = layout.homeOf(old.user);
    this.pages = [...livePages(layout, old.user), ...layout.archives];
    // A move that has reached a shard is not made again after a split: somebody may have reversed it since.
    this.written = (progress.pages ?? []).map((page) => (did.kind === 'move' && isShard(page) ? this.home : page));
    if (!want) this.holders = [];
    else if (!want.archived) this.holders = livePages(layout, old.user);
    else if (layout.manifest) this.holders = [this.home];
    else this.holders = [layout.archives.find((page) => this.has(want, page) || this.has(old, page)) ?? openArchive];
    // A new type does not say where the note belongs, and a teammate may have put it back on the mirror.
    const staysPut = did.kind === 'add' || (did.kind === 'edit' && isOffTheMirror(did.to) && isSameNote(old, did.to));
    // Even so it leaves an archive page on which we put it just before NXG arrived.
    this.rest = (staysPut ? this.written.filter(isArchive) : this.pages).filter((page) => !this.holders.includes(page));
  }

  /** The mirror's types are only copies of the shard's. */
  copies(note: Note | null, page: string) {
    return note ? copiesOf(note, this.on(page) ?? [], { anyType: this.layout.hasMirror && page === USERNOTES }) : [];
  }

  has(note: Note | null, page: string) {
    return this.copies(note, page).length > 0;
  }

  /** The edits after which a page holds the note as it is wanted, or else nothing of it. */
  editsOn(page: string, holds: boolean): NoteChange[] {
    const { old, want, did } = this;
    const wanted = this.copies(want, page);
    const others = this.copies(old, page).filter((note) => !wanted.includes(note));
    if (!want || !holds) return removals([...wanted, ...others]);
    const [copy] = [...wanted, ...others];
    // NXG drops a modmail link when it takes a note from the mirror.
    if (!copy || (isShard(page) && want.link && !copy.link)) {
      const { archived, archivedBy } = copy && isPutAway(copy) && did.kind !== 'move' ? copy : want;
      return [...removals([...wanted, ...others]), { kind: 'add', note: { ...want, archived, archivedBy } }];
    }
    const text = old.text === want.text ? copy.text : want.text;
    const to = { ...copy, text, type: want.type, archivedBy: want.archivedBy };
    const edits = removals(others.filter((note) => note !== copy && !copiesOf(note, [copy]).length));
    if (text !== copy.text || !isSameType(copy, want)) edits.push({ kind: 'edit', note: copy, to });
    // Once an edit has reached a shard, it is not what took the note off the mirror.
    const revives =
      isOffTheMirror(copy) && !isOffTheMirror(want) && !(did.kind === 'edit' && this.written.some(isShard));
    const isMoved = (did.kind === 'move' && !copy.archived !== !want.archived) || revives;
    return isShard(page) && isMoved ? [...edits, { kind: 'move', note: to, archived: Boolean(want.archived) }] : edits;
  }

  /** A move between pages that has made its copy, and not yet removed the original. */
  isOnlyCopied() {
    const [first = '', second] = this.written;
    const isBetweenPages =
      this.did.kind === 'move' && !this.layout.manifest && (isArchive(first) || first === USERNOTES);
    return (
      isBetweenPages && !second && this.has(this.want, first) && this.rest.some((page) => this.has(this.old, page))
    );
  }

  private inShard() {
    return this.layout.hasMirror && this.written.length < MOST_WRITES
      ? this.copies(this.want, this.home)[0]
      : undefined;
  }

  private isUnarchiving() {
    const { did, written, home } = this;
    const copy = did.kind === 'move' && !did.archived && this.inShard();
    return copy && (!copy.archived || isOffTheMirror(copy) || !written.includes(home));
  }

  /** Somebody has archived it since our unarchiving began. */
  private isArchivedAgain() {
    const [was, now] = [this.old.archivedBy, this.inShard()];
    return (
      this.did.kind === 'move' &&
      !this.did.archived &&
      was &&
      now?.archivedBy &&
      !isOffTheMirror(now) &&
      now.archivedBy.at > was.at
    );
  }

  /** NXG's save between our two writes takes an unarchived note off the mirror, or puts an old type back on it. */
  isDue(page: string) {
    if (!this.written.includes(page) || this.isUnarchiving()) return true;
    // NXG may have arrived since we copied it there.
    if (isArchive(page)) return this.layout.manifest && this.written.length < MOST_WRITES;
    return page === USERNOTES && this.inShard() && this.has(this.want, page);
  }

  /** We wrote only to a page that the team had stopped using, and the note is on none that it uses. */
  isInVain() {
    const { did, old, want, pages, written } = this;
    const isUsed = (page: string) => written.includes(page) || this.has(old, page) || this.has(want, page);
    return want && did.kind !== 'add' && written.length > 0 && !pages.some(isUsed);
  }

  /** Somebody has taken it from where we put it. */
  isTaken() {
    const { want, pages, written, holders } = this;
    if (this.isArchivedAgain()) return true;
    if (!want || this.isUnarchiving()) return false;
    // The mirror came on after our edit, and has since lost the note.
    const isOffMirror = holders.includes(USERNOTES) && !this.has(this.old, USERNOTES) && !this.has(want, USERNOTES);
    if (this.did.kind === 'edit' && written.includes(this.home) && isOffMirror) return true;
    if (!written.length) return !pages.some((page) => this.has(want, page));
    const placed = written.filter((page) => pages.includes(page));
    const isIntact = (page: string) => this.copies(want, page).some((copy) => copy.archived || !want.archived);
    return !placed.some(isIntact) && placed.some((page) => holders.includes(page) || isArchive(page));
  }

  /** Somebody has given it other words, or another type, before we reached its last page. `siblings` are being added with it. */
  isRewritten(siblings: () => Note[]) {
    const { old, want, home, progress } = this;
    if (!progress.twins || !this.holders.includes(home) || this.has(old, home) || this.has(want, home)) return false;
    const known = [...progress.twins, ...(progress.wordings ?? []).map((text) => ({ ...old, text }))];
    const isNew = (note: Note) => !known.some((other) => isSameNote(other, note)) && !copiesOf(note, siblings()).length;
    return this.on(home)?.some((note) => originOf(note) === originOf(old) && mayBeOneNote(note, old) && isNew(note));
  }
}

const removals = (notes: Note[]) => notes.map((note): NoteChange => ({ kind: 'remove', note }));

/** Gives a note in a shard the modmail link that NXG dropped when it took the note from the mirror. */
function relink(note: Note, layout: Layout, on: NotesOn): Next {
  const page = layout.homeOf(note.user);
  const [copy] = livePages(layout, note.user)
    .toReversed()
    .flatMap((name) => copiesOf(note, on(name) ?? []));
  const progress: Progress = { end: 'done' };
  if (!copy || copy.link) return { edits: [], progress };
  return {
    page,
    edits: [...removals([copy]), { kind: 'add', note: { ...copy, link: note.link } }],
    manner: { remark: 'repair' },
    progress,
  };
}

/**
 * A note reaches every page that should hold it before it leaves any other, and the mirror comes before the shard.
 * In that order, stopping anywhere or a save by NXG in between loses nothing. `newest` is the latest revision's time.
 */
export function nextWrite(
  entry: Entry,
  index: number,
  layout: Layout,
  on: NotesOn,
  openArchive: string,
  newest: number,
): Next {
  const [change, given = {}] = [entry.changes[index] as NoteChange, entry.progress[index]];
  if (entry.kind === 'repair' && change.kind === 'edit' && change.to.link && !change.note.link)
    return relink(change.to, layout, on);
  const isLate = newest - (given.time ?? entry.seenAt ?? newest) > AT_ONCE_SECONDS;
  // Nobody asked for this repair. Its watch decides again, having seen what has happened since.
  if (isLate && !given.did) return { edits: [], progress: { end: 'done' } };
  const progress = given.did ? given : begin(entry, index, layout, on);
  if (progress.end) return { edits: [], progress };

  const route = new Route(progress.did as NoteChange, progress, layout, on, openArchive);
  const { did, old, want, home, written, holders } = route;
  const needless: Progress = did.kind === 'move' ? { ...progress, wasSo: true } : {};
  const finished: Next = { edits: [], progress: { ...(given.did ? progress : needless), end: 'done' } };
  const clear = want || given.did ? given.clear : route.pages.filter((page) => !route.has(old, page));
  function write(page: string, edits: NoteChange[]): Next {
    const isTidying =
      did.kind === 'edit' && !edits.some(({ kind }) => kind === 'edit' || (kind === 'add' && !written.length));
    const isRepair = isTidying || entry.kind === 'repair' || entry.kind === 'carried';
    const isFromElsewhere = did.kind !== 'add' && (isOffTheMirror(old) || !copiesOf(old, on(page) ?? []).length);
    const isKeptElsewhere = want !== null && !holders.includes(page);
    return {
      page,
      edits,
      manner: {
        isMove: did.kind === 'move',
        isDeletion: isRepair && !want,
        remark: isRepair ? 'repair' : isLate ? 'delayed' : undefined,
      },
      restsOnOtherPage: written.length > 0 || isFromElsewhere || isKeptElsewhere,
      progress: { ...progress, pages: [...written, page], clear },
    };
  }

  if (entry.isCancelled && route.isOnlyCopied()) {
    const takeBack = write(written[0] as string, removals(route.copies(old, written[0] as string)));
    return { ...takeBack, progress: { did: invert(did), end: 'missed', wasSo: true } };
  }
  const siblings = () => entry.changes.flatMap((other) => (other.kind === 'add' ? other.note : []));
  if (want && given.did && (route.isTaken() || route.isRewritten(siblings))) {
    // It is not ours to put back unasked. But words that we took off the mirror must leave the shard too,
    // unless somebody has archived them.
    const isReplaced =
      layout.hasMirror && !isSameNote(old, want) && !written.includes(home) && !route.has(old, USERNOTES);
    const leftovers = isReplaced ? route.copies(old, home).filter((copy) => !isPutAway(copy)) : [];
    return leftovers.length ? write(home, removals(leftovers)) : finished;
  }
  // Whoever has since taken it off the mirror may have meant to. Its watch will know.
  if (isLate && did.kind === 'move' && !did.archived && layout.hasMirror && written.includes(home)) return finished;
  if (route.isInVain()) return { edits: [], progress: { end: 'missed' } };
  for (const page of [...holders, ...route.rest]) {
    // What has turned up there since may have been restored. Its watch will know.
    if (isLate && clear?.includes(page)) continue;
    const edits = route.isDue(page) ? route.editsOn(page, holders.includes(page)) : [];
    if (edits.length) return write(page, edits);
  }
  return finished;
}
