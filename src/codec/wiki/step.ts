// The next write for one change to a note. Only a move to or from an archive page, and any change with NXG's mirror
// on, needs more than one. These rules keep a note from vanishing, wherever the work stops and whoever saves meanwhile:
//
// 1. The pages that should hold the note are written first, and the others cleared after. The mirror leads the shard.
// 2. No page is written twice. If the copy that was just placed has gone, the change stops, and its receipt tells.
// 3. An addition removes nothing. An edit or a move clears only the copies that it saw at its first write.
// 4. Archiving stamps its own copy. Unarchiving clears the archive only after it has itself written the live copy.
// 5. A change that cannot find its note writes nothing.
import type { Note, NoteChange, Stamp } from '../note.js';
import { copiesOf, isSameType } from '../same.js';
import {
  isArchive,
  isByRule,
  isOffTheMirror,
  isPutAway,
  isShard,
  type Layout,
  livePages,
  type NotesOn,
  teamNotes,
  USERNOTES,
} from './layout.js';
import { type Begun, type Progress, resultOf } from './progress.js';

/** What a change needs to know of the wiki. */
export interface Surroundings {
  layout: Layout;
  on: NotesOn;
  /** The archive page that still has room. */
  openArchive: string;
  stamp: Stamp;
}

export interface PageStep {
  page: string;
  edits: NoteChange[];
  /** Once the write has landed. */
  progress: Begun;
  /** True for a change's first write if that goes by what another page holds, which Reddit's `previous` does not check. */
  restsOnOtherPage: boolean;
}

/** A write to make, or how the change has ended. */
export type Step = PageStep | { page?: undefined; progress: Progress };

type Edit = Extract<NoteChange, { kind: 'edit' }>;
type Move = Extract<NoteChange, { kind: 'move' }>;
type Resolved = { did: NoteChange; isSo: boolean };

const removals = (notes: Note[]) => notes.map((note): NoteChange => ({ kind: 'remove', note }));

/** Tells one archived copy from a later one. Dropping off the mirror is nobody's archiving, so that counts as live. */
const stampOf = (note: Note) => (isPutAway(note) ? JSON.stringify(note.archivedBy ?? 'archived') : 'live');

function resolveEdit({ note, to }: Edit, found: Note | undefined, notes: Note[]): Resolved | undefined {
  if (!found) {
    const [edited] = copiesOf(to, notes);
    return edited && { did: { kind: 'edit', note, to: edited }, isSo: true };
  }
  const text = to.text === note.text ? found.text : to.text;
  // Where the new wording is there already, it stays where it is, and only the old one goes.
  const there = copiesOf({ ...found, text, type: to.type }, notes).find((other) => !isOffTheMirror(other));
  const result = { ...(there ?? found), text, type: to.type };
  return { did: { kind: 'edit', note: found, to: result }, isSo: text === found.text && isSameType(result, found) };
}

function resolveMove({ note, archived }: Move, found: Note, stamp: Stamp): Resolved {
  const isSo = archived ? isPutAway(found) : !found.archived;
  if (isSo || !archived) return { did: { kind: 'move', note: found, archived }, isSo };
  const archivedBy = isByRule(note) && !note.archived ? note.archivedBy : stamp;
  return { did: { kind: 'move', note: { ...found, archivedBy }, archived }, isSo };
}

/** The change in terms of the note as the team now has it, or undefined if that note is not there. */
function resolve(change: NoteChange, notes: Note[], stamp: Stamp): Resolved | undefined {
  const [found] = copiesOf(change.note, notes);
  if (change.kind === 'edit') return resolveEdit(change, found, notes);
  if (!found) return change.kind === 'add' ? { did: change, isSo: false } : undefined;
  if (change.kind === 'move') return resolveMove(change, found, stamp);
  if (change.kind === 'remove') return { did: { kind: 'remove', note: found }, isSo: false };
  // A stale save took it off the mirror, so adding it again means making it live.
  if (isOffTheMirror(found) && !change.note.archived)
    return { did: { kind: 'move', note: found, archived: false }, isSo: false };
  return { did: change, isSo: true };
}

/** The mirror's types are only copies of the shard's, so they do not tell notes apart there. */
const copiesOn = (page: string, note: Note, { layout, on }: Surroundings) =>
  copiesOf(note, on(page) ?? [], { anyType: layout.hasMirror && page === USERNOTES });

const allPages = (layout: Layout, user: string) => [...livePages(layout, user), ...layout.archives];

/** The pages that should hold the note once the change is made. */
function holdersOf(did: NoteChange, around: Surroundings): string[] {
  const { layout, openArchive } = around;
  const result = resultOf(did);
  if (!result) return [];
  if (!result.archived) return livePages(layout, result.user);
  if (layout.manifest) return [layout.homeOf(result.user)];
  const holding = (note: Note) => layout.archives.find((page) => copiesOn(page, note, around).length);
  return [holding(result) ?? holding(did.note) ?? openArchive];
}

/** Whether a shard's copy has to be archived, signed anew or made live. */
function mustMove(copy: Note, did: NoteChange, result: Note) {
  if (isOffTheMirror(copy)) return !isOffTheMirror(result);
  return did.kind === 'move' && Boolean(copy.archived) !== did.archived;
}

/** The edits after which a page holds `result`, in place of the copies that are `outdated`. */
function placing(page: string, did: NoteChange, result: Note, present: Note[], outdated: Note[]): NoteChange[] {
  const copy = present[0] ?? outdated[0];
  if (!copy) return [{ kind: 'add', note: result }];
  // NXG drops a modmail link when it takes a note from the mirror.
  const lacksLink = isShard(page) && result.link && !copy.link;
  const lacksStamp = isArchive(page) && did.kind === 'move' && stampOf(copy) !== stampOf(result);
  if (lacksLink || lacksStamp) return [...removals([...present, ...outdated]), { kind: 'add', note: result }];

  const text = did.note.text === result.text ? copy.text : result.text;
  const to = { ...copy, text, type: result.type, archivedBy: result.archivedBy };
  const edits = removals(outdated.filter((other) => !copiesOf(other, [copy]).length));
  if (text !== copy.text || !isSameType(copy, result)) edits.push({ kind: 'edit', note: copy, to });
  if (isShard(page) && mustMove(copy, did, result))
    edits.push({ kind: 'move', note: to, archived: Boolean(result.archived) });
  return edits;
}

/** The copies on a page that the change may take away. */
function clearable(page: string, did: NoteChange, { saw }: Begun, around: Surroundings): Note[] {
  if (did.kind === 'add') return [];
  const copies = copiesOn(page, did.note, around);
  return did.kind === 'remove' || !saw ? copies : copies.filter((copy) => saw.includes(stampOf(copy)));
}

function continueChange(did: NoteChange, progress: Begun, around: Surroundings): Step {
  const result = resultOf(did);
  const holders = holdersOf(did, around);
  // A shard may have been split since, and its half counts as written too.
  const isWritten = (page: string) => progress.pages.some((each) => each === page || (isShard(each) && isShard(page)));
  const present = (page: string) => (result ? copiesOn(page, result, around) : []);
  const done: Step = { progress: { stage: 'done', did } };

  const placed = holders.filter(isWritten);
  const isIntact = (page: string) =>
    present(page).some((copy) => did.kind !== 'move' || !copy.archived === !did.archived);
  if (!placed.every(isIntact)) return done;

  // An unarchiving clears the archive only once it has written the live copy. One that an earlier release began has
  // no `saw`, and may not say which pages it wrote, so it is trusted to have written that copy.
  const mayClear = did.kind !== 'move' || did.archived || placed.length > 0 || !progress.saw;
  const others = mayClear ? allPages(around.layout, did.note.user).filter((page) => !holders.includes(page)) : [];
  for (const page of [...holders, ...others].filter((each) => !isWritten(each))) {
    const outdated = clearable(page, did, progress, around);
    const isHolder = result !== null && holders.includes(page);
    const wanted = present(page);
    const replaced = outdated.filter((copy) => !wanted.includes(copy));
    const edits = isHolder ? placing(page, did, result, wanted, replaced) : removals(outdated);
    if (!edits.length) continue;
    const isFromElsewhere = did.kind !== 'add' && (isOffTheMirror(did.note) || !outdated.length);
    const restsOnOtherPage = !progress.pages.length && (isFromElsewhere || (result !== null && !isHolder));
    return {
      page,
      edits,
      restsOnOtherPage,
      progress: { stage: 'begun', did, saw: progress.saw, pages: [...progress.pages, page] },
    };
  }
  return done;
}

/** The copy that an archiving made may be on a page that has filled up since, and is still the one that counts. */
function withPlacedArchive(progress: Begun, around: Surroundings): Surroundings {
  return { ...around, openArchive: progress.pages.find(isArchive) ?? around.openArchive };
}

export function nextStep(change: NoteChange, progress: Progress, around: Surroundings): Step {
  if (progress.stage === 'begun') {
    const did = progress.did ?? change;
    const isArchiving = resultOf(did)?.archived;
    return continueChange(did, progress, isArchiving ? withPlacedArchive(progress, around) : around);
  }
  const { layout, on, stamp } = around;
  const { user } = change.note;
  // If our own write may have made it so, it counts as ours, and whatever is left of it is finished.
  const mayBeOurs = progress.stage === 'waiting' && progress.mayHaveLanded;
  const notes = teamNotes(layout, user, on);
  const resolved = resolve(change, notes, stamp);
  if (!resolved)
    return { progress: mayBeOurs && change.kind === 'remove' ? { stage: 'done', did: change } : { stage: 'missed' } };
  const { did, isSo } = resolved;
  if (isSo && !mayBeOurs) return { progress: { stage: 'was-so', did } };
  // Somebody has moved the note that we may have added, and finishing the addition must not copy it back.
  const isMoved = (copy: Note) => !copy.archived !== !change.note.archived;
  if (isSo && did.kind === 'add' && copiesOf(did.note, notes).some(isMoved))
    return { progress: { stage: 'done', did } };
  const saw = new Set(allPages(layout, user).flatMap((page) => copiesOn(page, change.note, around).map(stampOf)));
  return continueChange(did, { stage: 'begun', did, pages: [], saw: [...saw] }, around);
}

/** The step that repeats somebody's change on one page, after Reddit or a split has dropped it from there. */
export function repeatOn(origin: string, change: NoteChange, progress: Progress, { layout, on }: Surroundings): Step {
  const page = isShard(origin) ? layout.homeOf(change.note.user) : origin;
  const notes = on(page);
  const nothing: Step = { progress: { stage: 'done' } };
  if (progress.stage === 'begun' || !notes) return nothing;
  const [found] = copiesOf(change.note, notes);
  // A copy with another stamp is a later archiving's, and may be the last one.
  const applies = change.kind === 'add' ? !found : found && (isShard(page) || stampOf(found) === stampOf(change.note));
  if (!applies) return nothing;
  const note = { ...(found ?? change.note), archivedBy: change.note.archivedBy };
  // Its author may have put the new words back already, and then only the old ones have to go.
  const hasNewWords = change.kind === 'edit' && copiesOf(change.to, notes).some((copy) => copy !== found);
  const edit: NoteChange = hasNewWords ? { kind: 'remove', note } : { ...change, note };
  return {
    page,
    edits: [edit],
    restsOnOtherPage: false,
    progress: { stage: 'begun', did: { ...change, note }, pages: [page] },
  };
}
