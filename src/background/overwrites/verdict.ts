// Compares a note with how it should be, and says what that calls for. Pure, given the pages' histories.
import { groupBy } from '../../codec/group';
import { type Note, type NoteChange, originOf } from '../../codec/note';
import { copiesOf, isSameNote, isSameType } from '../../codec/same';
import {
  isByRule,
  isOffTheMirror,
  isPutAway,
  isShard,
  type Layout,
  livePages,
  type NotesOn,
  teamNotes,
} from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision } from '../../reddit/wiki';
import { anew, wasSeen } from '../saving/begin';
import type { Team } from './decisions';
import { replayAll, replayOwn } from './replay';
import { type History, isAbout } from './steps';
import { blend, isCertainly, isKnown, versionsIn, type Watch } from './watch';

/** A `repair` is made unasked; the other kinds are offers. */
export interface Verdict {
  kind: 'repair' | 'overwritten' | 'returned' | 'gone';
  change: NoteChange;
  watch: Watch;
  /** The texts that are to stay: its twins', and where only a wording that returned is to go, its own. */
  beside?: string[];
  isUnclear?: boolean;
}

export const WATCHED_SECONDS = 7 * 86_400;
/** Two Sidenotes that disagree must not take turns for ever. */
const MOST_REPAIRS = 4;

export const isRelatedTo = (note: Note) => (other: Note) =>
  other.time === note.time && originOf(other) === originOf(note);

/** The notes of one origin as the team has them, and any second copy that an archive page hides. */
function presentOf(note: Note, layout: Layout, on: NotesOn): Note[] {
  const isRelated = isRelatedTo(note);
  const live = teamNotes({ ...layout, archives: [] }, note.user, on).filter(isRelated);
  return [...live, ...layout.archives.flatMap((page) => on(page) ?? []).filter(isRelated)];
}

export const linesOf = (notes: Note[]) =>
  notes.map(({ text, type, archived, archivedBy }) => [text, type, archived, archivedBy?.by].join()).join('\n');

/** The one change that would make the note as it should be, given its copies. None while what we set holds. */
function repairOf({ note, isDeleted, ours, chosen, cause }: Watch, versions: Note[]): NoteChange | undefined {
  const rank = (each: Note) =>
    +!!each.archived + (isDeleted ? 0 : 4 * +!isSameNote(each, note) + 2 * +!isSameType(each, note));
  const [current, ...others] = versions.toSorted((a, b) => rank(a) - rank(b));
  const answersForIt = ours.includes('existence');
  if (isDeleted && answersForIt) return current && { kind: 'remove', note: current };
  // A teammate's deletion is theirs to repeat, but they may never have known the words that we replaced.
  if (isDeleted) {
    const isDoubled = chosen?.includes('text') && versions.some((each) => isSameNote(each, note));
    const replaced = isDoubled && versions.find((each) => !isSameNote(each, note));
    return replaced ? { kind: 'remove', note: replaced } : undefined;
  }
  if (!current) return answersForIt ? { kind: 'add', note } : undefined;

  // Without a cause, a second copy is a teammate's change that is half done.
  const isDoubled = others.length > 0 && cause !== undefined;
  const want = isDoubled ? note : blend(current, note, ours);
  const isRight = (each: Note) => isSameNote(each, want) && isSameType(each, want);
  const wrong = (isDoubled ? [current, ...others] : [current]).find((each) => !isRight(each));
  // Toolbox has deleted it, and an earlier wording has returned.
  if (wrong && isOffTheMirror(note) && (!ours.length || (!isPutAway(wrong) && versions.some(isRight))))
    return { kind: 'remove', note: wrong };
  if (wrong) {
    const { text } = [wrong, current].find((each) => isSameNote(each, want)) ?? want;
    return { kind: 'edit', note: wrong, to: { ...wrong, text, type: want.type } };
  }

  const isMisplaced = (copy: Note) =>
    isOffTheMirror(copy) ? !note.archived && answersForIt : !copy.archived !== !want.archived && !isByRule(copy);
  const misplaced = (isDoubled || ours.includes('archived') ? versions.filter(isRight) : [current]).find(isMisplaced);
  if (misplaced?.archived) return { kind: 'move', note: misplaced, archived: false };
  const archivedBy = isOffTheMirror(note) ? undefined : note.archivedBy;
  if (misplaced) return { kind: 'move', note: { ...misplaced, archivedBy }, archived: true };
  // Our archiving has reached only the mirror, and so bears nobody's name.
  if (cause === 'race' && ours.includes('archived') && isPutAway(note) && isOffTheMirror(current) && !isDoubled)
    return { kind: 'move', note: { ...current, archivedBy }, archived: true };
  // An archive page and a shard both hold it.
  return isDoubled && current.archived ? { kind: 'move', note: current, archived: true } : undefined;
}

/** Whether the pages and the edit reasons leave a doubt, which only opening revisions can settle. */
function isInDoubt(watch: Watch, assumed: Watch, present: Note[], histories: History[], { tokens }: Team) {
  const { note, isDeleted } = assumed;
  const [copy, second] = versionsIn(assumed, present);
  const isInPlace = copy && !copy.archived === !note.archived && (isPutAway(copy) || !isPutAway(note));
  const holds = isDeleted ? !copy : isInPlace && !second && copiesOf(note, [copy]).length;
  const isAsItWas = !watch.fresh.length && linesOf(present) === watch.seen;
  if (!isAsItWas && !(holds && present.every((each) => isKnown(assumed, each)))) return true;
  // A deletion need not show: the note may have a second copy, or a stale save may have brought it back.
  const hasTwoPages = watch.fresh.some(({ did, pages = [] }) => pages.length > 1 || did.kind === 'move');
  const mayMatter = (revision: Revision) => {
    const { token, verb } = readReason(revision);
    if (tokens.has(token)) return false;
    const mayHaveRaced = hasTwoPages && revision.time <= watch.time && (!verb || verb === 'prune');
    return mayHaveRaced || (isAbout(revision, note) && Boolean(token || verb !== 'add'));
  };
  return histories.some(({ revisions }) => revisions.some(mayMatter));
}

/** Gives the watch as it is after these histories, and what its note then calls for. */
export async function judge(
  old: Watch,
  team: Team,
  on: NotesOn,
  historiesOf: (watch: Watch, wasMirrored: boolean) => Promise<History[]>,
  account: string,
) {
  const { layout } = team;
  const present = presentOf(old.note, layout, on);
  const histories = await historiesOf(old, present.some(isOffTheMirror) && linesOf(present) !== old.seen);
  let watch = { ...old };
  for (const own of old.fresh) replayOwn(watch, own);
  const needsReplay = isInDoubt(old, watch, present, histories, team);
  if (needsReplay) watch = { ...old };
  const { leftOn = [], unseen, firstAt = 0 } = needsReplay ? await replayAll(watch, histories, team, present) : {};
  leftOn.push(...old.fresh.flatMap(({ isRepeat, did, pages = [] }) => (isRepeat && did.kind === 'add' ? pages : [])));
  const isTooLate = !old.fresh.length && !old.offer && firstAt - watch.time > WATCHED_SECONDS;
  if (isTooLate) Object.assign(watch, { ours: [], cause: undefined });
  // A copy that we put somewhere must not outlive a deletion that could not see it.
  else if (watch.isDeleted && leftOn.some((page) => versionsIn(watch, on(page) ?? []).length))
    watch.ours = ['existence'];
  Object.assign(watch, {
    fresh: [],
    since: undefined,
    seen: linesOf(present),
    pages: livePages(layout, old.note.user),
  });

  const verdicts: Verdict[] = [];
  const { isUnclear } = watch;
  if (unseen) verdicts.push({ kind: 'gone', change: anew(unseen, account), watch, isUnclear });
  const mayRepair = (watch.repairs ?? 0) < MOST_REPAIRS;
  const versions = versionsIn(watch, present);
  watch.isDoubled = (versions.length > 1 && !watch.isDeleted && copiesOf(watch.note, versions).length > 0) || undefined;
  // NXG drops a modmail link when it takes a note from the mirror.
  const [{ link }, home] = [watch.note, layout.homeOf(watch.note.user)];
  const copies = link && isShard(home) ? [...(on(home) ?? []), ...(watch.isDeleted ? [] : versions)] : [];
  const unlinked = copies.find((note) => !note.link && isCertainly(watch, note));
  if (unlinked && mayRepair)
    verdicts.push({ kind: 'repair', change: { kind: 'edit', note: unlinked, to: { ...unlinked, link } }, watch });

  const isAccepted = (note: Note) => watch.isDoubled && !isSameNote(note, watch.note) && wasSeen(note, watch.accepted);
  const change = repairOf(
    watch,
    versions.filter((note) => !isAccepted(note)),
  );
  if (change) {
    const losesWords = change.kind === 'remove' && !copiesOf(change.note, [watch.note]).length;
    const offer = change.kind === 'remove' ? 'returned' : 'overwritten';
    const isToGo = watch.isDeleted && watch.ours.includes('existence');
    const stays = (note: Note) => !versions.includes(note) || (!isToGo && isSameNote(note, watch.note));
    verdicts.push({
      kind: watch.cause === 'race' && !watch.isMissed && !losesWords && mayRepair ? 'repair' : offer,
      change,
      watch,
      isUnclear: isUnclear && offer === 'overwritten',
      beside: present.filter(stays).map(({ text }) => text),
    });
  } else {
    watch.isUnclear = undefined;
    if (!unlinked) watch.repairs = undefined;
    if (versions.length < 2 && !watch.isDeleted) watch.cause = undefined;
  }
  return { watch, verdicts, isAltered: firstAt > 0 };
}

export type Judgement = Awaited<ReturnType<typeof judge>>;

/** Two watches can turn out to be of one note. If the later one is our deletion, the earlier has nothing to offer. */
export function yieldToDeletions(judgements: Judgement[]) {
  const deletions = judgements.flatMap(({ watch }) => (watch.isDeleted ? watch : []));
  const bySecond = groupBy(deletions, ({ note }) => note.time);
  for (const judgement of judgements) {
    const { watch, verdicts } = judgement;
    const isMissing = verdicts.some(({ kind, change }) => kind !== 'gone' && change.kind === 'add');
    const deleted = (isMissing && bySecond.get(watch.note.time)) || [];
    if (!deleted.some(({ time, note }) => time >= watch.time && copiesOf(watch.note, [note]).length)) continue;
    Object.assign(watch, { isDeleted: true, ours: [], cause: undefined });
    judgement.verdicts = verdicts.filter(({ kind }) => kind === 'gone');
  }
}
