// What somebody else's revision does to how a watched note should be, and to what we still answer for. Pure.
import type { Note, NoteChange } from '../../codec/note';
import { copiesOf, isSameNote, isSameType, mayBeOneNote } from '../../codec/same';
import { OFF_THE_MIRROR } from '../../codec/shard';
import { isByRule, isOffTheMirror, isPutAway, isShard, type Layout, USERNOTES } from '../../codec/wiki/layout';
import { isSweep, readReason } from '../../codec/wiki/reasons';
import { AT_ONCE_SECONDS } from '../saving/route';
import { isUnclearDeletion, mayLack } from './doubt';
import { leavesRight, meaningOf } from './meaning';
import { mayPredate } from './meant';
import type { Step } from './steps';
import {
  type Aspect,
  addWordings,
  blend,
  hadWords,
  isLost,
  isOnlyMirrored,
  isTwin,
  learnWordings,
  type Own,
  setOurs,
  versionsIn,
  type Watch,
} from './watch';

/** What is the same for every note in a check. */
export interface Team {
  layout: Layout;
  /** Of this browser's writes, and of those that got no answer and may yet have landed. */
  tokens: Set<string | undefined>;
  strays: Set<string | undefined>;
}

/** One replay: what it is given, and what it finds beside how the note should be. */
export interface Replay extends Team {
  /** The notes of its origin now. */
  present: Note[];
  /** The pages on which we may have put a note that somebody else has deleted. */
  leftOn: string[];
  /** Words of ours that somebody replaced without having seen them. */
  unseen?: Note;
  /** When the first revision altered it. */
  firstAt?: number;
}

/** A step that was meant for the note. */
interface Decision {
  step: Step;
  replay: Replay;
  /** The change of ours that had not seen it, and landed after it. What raced us is ours to keep too. */
  racing?: Own;
  isOnMirror: boolean;
  /** The watch before it. */
  earlier: Watch;
}

/** A write that takes longer says that it was delayed. */
const ON_ITS_WAY_SECONDS = 45;

function blame(watch: Watch, cause: Watch['cause']) {
  if (watch.cause !== 'overwrite') watch.cause = cause ?? watch.cause;
}

/** Only a moderator can tell whether the teammate had seen our change. */
function doubt(watch: Watch) {
  Object.assign(watch, { cause: 'overwrite', isUnclear: true });
}

/** What we chose yields neither to a decision that was `isClouded`, nor to a put-back unless that answers ours. */
function stands({ ours, chosen, repeated, time }: Watch, aspect: Aspect, { step }: Decision, isClouded = false) {
  const { isRepair } = readReason(step.revision);
  const isAnswer = repeated?.includes(aspect) && step.revision.time - time > AT_ONCE_SECONDS;
  return ours.includes(aspect) && chosen?.includes(aspect) && (isRepair ? !isAnswer : isClouded);
}

/** Only adding it again afterwards undoes a deletion. Working on a copy that should have gone does not. */
function replayOnDeleted(watch: Watch, { kind, note }: NoteChange, { step, replay, racing }: Decision) {
  // A live note is added to the mirror first, so what reaches the shard alone was on its way already.
  const isSoonAfter = step.revision.time - watch.time < ON_ITS_WAY_SECONDS;
  const isSecondHalf = replay.layout.hasMirror && isShard(step.revision.page) && !note.archived && isSoonAfter;
  if (kind === 'add' && racing?.did.kind !== 'remove' && !isSecondHalf)
    Object.assign(watch, { isDeleted: false, ours: [], note, cause: undefined });
  else if (kind !== 'remove') blame(watch, kind === 'move' ? 'race' : 'overwrite');
}

/** What Toolbox takes off the mirror, NXG only archives. */
function replayHiding(watch: Watch, { step, replay, racing }: Decision) {
  // A stray copy of a note that has stayed archived.
  if (isPutAway(watch.note) && versionsIn(watch, replay.present).some(isPutAway)) return;
  // We still want it out of sight, should a stale save make it live again.
  const isArchivedHere = watch.note.archived && watch.ours.includes('archived');
  watch.note = { ...watch.note, archived: true, archivedBy: { by: OFF_THE_MIRROR, at: step.revision.time } };
  watch.ours = racing || isArchivedHere ? ['archived'] : [];
  // Our later write may have put it back, and only a moderator can tell whether that was wanted.
  if (racing) blame(watch, 'overwrite');
}

function replayDeletion(watch: Watch, deleted: Note, { replay, racing }: Decision, isUnsure: boolean) {
  const { note, ours, chosen } = watch;
  const isOtherCopy =
    !isSameNote(deleted, note) &&
    replay.present.some((each) => isSameNote(each, note) && (racing || !isOffTheMirror(each)));
  if (isOtherCopy && !racing) return;
  // Our edit was made on a copy that had outlived its deletion.
  if (racing?.did.kind === 'edit' && !isOtherCopy && !copiesOf(deleted, [note]).length) replay.unseen = note;
  // It was meant for the copies that we made or left as well.
  const isMovedHere = ours.includes('archived') && (note.archived || chosen?.includes('archived'));
  replay.leftOn = [
    ...(racing?.pages ?? []),
    ...(isMovedHere || racing?.did.kind === 'move' ? replay.layout.archives : []),
  ];
  Object.assign(watch, { isDeleted: true, ours: [], cause: isOtherCopy || isUnsure ? 'overwrite' : 'race' });
}

/** An unarchiving counts once it has reached the shard. */
function isHalfDone(watch: Watch, change: NoteChange, { step, replay, isOnMirror }: Decision) {
  const isUnarchiving = readReason(step.revision).token && change.kind === 'move' && !change.archived;
  const isGivenUp = watch.isDeleted || (isOffTheMirror(watch.note) && !watch.ours.includes('existence'));
  const now = isOnMirror && isUnarchiving && !isGivenUp ? versionsIn(watch, replay.present) : [];
  return now.length > 0 && now.every(({ archived }) => archived);
}

function replayMove(watch: Watch, moved: Note, decision: Decision) {
  if (!watch.note.archived === !moved.archived) return;
  if (!isByRule(moved) && stands(watch, 'archived', decision)) return blame(watch, 'overwrite');
  const isRace = Boolean(decision.racing);
  const isOpposed = isRace && watch.ours.includes('archived');
  setOurs(watch, ['archived'], isRace && !isOpposed);
  // Of two opposite moves at once, both movers settle on the live page.
  if (!(isOpposed && moved.archived)) watch.note = blend(watch.note, moved, ['archived']);
}

/** A new type overrules ours only if it was chosen in plain sight of that. */
function replayType(watch: Watch, from: Note, to: Note, decision: Decision, isOldCopy: boolean) {
  const { step, replay, racing, isOnMirror, earlier } = decision;
  if (isSameType(watch.note, to)) return;
  // A put-back of the words only takes along the type that it finds.
  const isInPassing = readReason(step.revision).isRepair && !isSameNote(from, to);
  if (isInPassing && watch.ours.includes('type') && watch.chosen?.includes('type')) return blame(watch, 'overwrite');
  const isMirrorUnsure = isOnMirror && (earlier.cause !== undefined || watch.fresh.some(isOnlyMirrored));
  if (stands(watch, 'type', decision, Boolean(racing) || isOldCopy || isMirrorUnsure)) return blame(watch, 'overwrite');
  // Its author saw the shard's type, of which the mirror may have had an old copy.
  const seen = isOnMirror && !watch.cause ? watch.note : from;
  if (isSameType(seen, to)) return;
  if (watch.ours.includes('type') && !isSameType(seen, watch.note)) return blame(watch, 'overwrite');
  if (stands(watch, 'type', decision, mayLack(watch, 'type', step, replay.layout.hasMirror))) return doubt(watch);
  watch.note = blend(watch.note, to, ['type']);
  setOurs(watch, ['type'], Boolean(racing));
}

/** New words overrule ours only if they started from those. */
function replayEdit(watch: Watch, from: Note, to: Note, decision: Decision) {
  const { step, replay, racing, earlier } = decision;
  const { token, isRepair } = readReason(step.revision);
  const { note, ours } = watch;
  const isOldCopy = !token && mayPredate(step, from, watch.time, replay.layout.hasMirror);
  replayType(watch, from, to, decision, isOldCopy);
  if (isSameNote(from, to) || isSameNote(note, to)) return;
  // Words that a repair writes were chosen before ours, or ours would have yielded to them already.
  const isPutBack = hadWords(earlier, to) || step.after.some((each) => isSameNote(each, to));
  const isOutdated = isRepair ? isPutBack : isOldCopy && earlier.wordings.length > 1;
  const isUnseen = ours.includes('text') && (!isSameNote(from, note) || isOutdated || isTwin(watch, to));
  // Two notes are never made one unasked.
  if (isTwin(watch, to)) blame(watch, 'overwrite');
  watch.twins = watch.twins.filter((twin) => !isSameNote(twin, to));
  addWordings(watch, [to.text]);
  if (isUnseen && replay.present.some((each) => isSameNote(each, note))) return blame(watch, 'overwrite');
  const isUnclear = !isUnseen && mayLack(watch, 'text', step, replay.layout.hasMirror);
  if (isUnseen || isUnclear) replay.unseen = note;
  watch.isUnclear ||= isUnclear || undefined;
  watch.note = blend(watch.note, to, ['text']);
  setOurs(watch, ['text'], Boolean(racing) && !isUnseen);
}

/** A copy from before a teammate unarchived the note, or put it back, lacks it just as one from before our write. */
function noteArrival(watch: Watch, { revision: { page, time }, before, after }: Step, { hasMirror }: Layout) {
  const isLiveIn = (notes: Note[]) => versionsIn(watch, notes).some(({ archived }) => !archived);
  if ((hasMirror && isShard(page)) || isLiveIn(before) || !isLiveIn(after)) return;
  watch.setAt = { ...watch.setAt, existence: Math.max(time, watch.setAt?.existence ?? 0) };
}

export function replayStep(watch: Watch, step: Step, replay: Replay, racing?: Own) {
  const { page } = step.revision;
  const { token, verb, isRepair } = readReason(step.revision);
  const earlier = { ...watch };
  learnWordings(watch, step, replay.present, Boolean(replay.layout.manifest));
  if (token) noteArrival(watch, step, replay.layout);
  if (replay.strays.has(token)) {
    if (watch.isDeleted && step.after.length > step.before.length) replay.leftOn.push(page);
    return blame(watch, 'race');
  }
  // Our write may have kept alive a note that a bot had just deleted. Only a moderator can tell.
  const isUnsure = Boolean(racing) && !token && !verb && !step.wasQuiet;
  const newWords = versionsIn(watch, step.after).find((note) => !hadWords(earlier, note));
  const change = meaningOf(watch, isUnsure ? { ...step, wasQuiet: true } : step, replay.present, newWords);
  const isOnMirror = Boolean(replay.layout.manifest) && page === USERNOTES;
  // As when NXG copies between its shard and the mirror: no accident, so it clouds no later decision.
  const mayBeIt = (note: Note) => mayBeOneNote(watch.note, note) && !isTwin(watch, note);
  const isAside = change === 'overwrite' && !token && (!isLost(watch, replay.present) || replay.present.some(mayBeIt));
  if (isAside && leavesRight(watch, step, isOnMirror)) return;
  if (typeof change !== 'object') return blame(watch, change);
  if (change.kind === 'remove' && isUnclearDeletion(watch, step, replay.layout.hasMirror)) return doubt(watch);

  const decision = { step, replay, racing, isOnMirror, earlier };
  if (isHalfDone(watch, change, decision)) {
    // Its second half then overrules us, however late it comes.
    if (!racing && !stands(watch, 'archived', decision))
      watch.chosen = watch.chosen?.filter((aspect) => aspect !== 'archived');
    return;
  }
  if (racing || (isRepair && verb !== 'move')) blame(watch, 'race');
  if (watch.isDeleted) replayOnDeleted(watch, change, decision);
  else if (change.kind === 'move') replayMove(watch, change.note, decision);
  else if (change.kind === 'edit') replayEdit(watch, change.note, change.to, decision);
  else if (change.kind === 'remove' && isOnMirror && !token) replayHiding(watch, decision);
  // A sweeping deletion is for what its author saw, and no other tool sees an archive page.
  else if (change.kind === 'remove') replayDeletion(watch, change.note, decision, isUnsure || isSweep(step.revision));
}
