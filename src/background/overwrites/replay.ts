// How a note should be: as we left it, and then as anybody changed it on purpose. Pure.
import type { Note } from '../../codec/note';
import { copiesOf, isSameNote, isSameType } from '../../codec/same';
import { OFF_THE_MIRROR } from '../../codec/shard';
import type { Revision } from '../../reddit/wiki';
import { resultOf } from '../saving/route';
import { isByRule, isOffTheMirror, isShard, type Layout, USERNOTES } from '../wiki/layout';
import { readReason } from '../wiki/reasons';
import { leavesRight, meaningOf, withoutEchoes } from './meaning';
import { mayPredate } from './meant';
import { type History, isSame, type Step, stepsIn } from './steps';
import {
  type Aspect,
  addTwins,
  addWordings,
  aspectsOf,
  blend,
  hadWords,
  isKnown,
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

/** A write that takes longer says that it was delayed. */
const ON_ITS_WAY_SECONDS = 45;

function blame(watch: Watch, cause: Watch['cause']) {
  if (watch.cause !== 'overwrite') watch.cause = cause ?? watch.cause;
}

export function replayOwn(watch: Watch, { did, end, isRepeat, hasOtherWords }: Own) {
  const [set, result] = [aspectsOf(did), resultOf(did) ?? did.note];
  watch.repeated = isRepeat ? [...new Set([...(watch.repeated ?? []), ...(did.kind === 'add' ? [] : set)])] : undefined;
  if (isRepeat) {
    if (did.kind === 'edit' || did.kind === 'move') watch.note = blend(watch.note, result, set);
    // Two wordings become one where the note belongs.
    if (did.kind === 'edit' && did.note.archived && watch.note.archived && !isOffTheMirror(watch.note))
      setOurs(watch, ['archived'], true);
    // One click is enough, even if putting it back takes several changes or meets another's.
    if (end !== 'missed') watch.cause &&= 'race';
    return;
  }
  // The team's rule for old notes decides nothing about one that should have gone.
  if (watch.isDeleted && did.kind === 'move' && isByRule(result)) return;
  if (watch.isDeleted) Object.assign(watch, { ours: [], isAdded: false });
  const kept = watch.ours.filter((aspect) => !set.includes(aspect));
  // Editing a note that has dropped off the mirror does not accept that it did.
  if (did.kind === 'edit' && isOffTheMirror(result) && kept.includes('existence')) kept.push('archived');
  const isThatNote = [watch.note.text, watch.wordings[0]].some((text = '') =>
    isSameNote(did.note, { ...watch.note, text }),
  );
  watch.note = {
    ...blend(result, watch.note, kept),
    link: result.link ?? (isThatNote ? watch.note.link : null),
  };
  // Archiving a note that was nowhere to be found, or has other words by now, asks only that it stay out of sight.
  const onlyHides = did.kind === 'move' && did.archived && (end === 'missed' || hasOtherWords);
  setOurs(watch, onlyHides ? set : [...set, 'existence'], true);
  watch.isDeleted = did.kind === 'remove';
  watch.isMissed = end === 'missed';
  watch.isAdded ||= did.kind === 'add';
  if (did.kind === 'edit' || did.kind === 'move') watch.chosen = [...new Set([...(watch.chosen ?? []), ...set])];
  if (watch.isDeleted) watch.cause = undefined;
}

function replayDeletion(watch: Watch, deleted: Note, replay: Replay, racing: Own | undefined, isUnsure: boolean) {
  const { note, ours } = watch;
  const isOtherCopy =
    !isSameNote(deleted, note) &&
    replay.present.some((each) => isSameNote(each, note) && (racing || !isOffTheMirror(each)));
  if (isOtherCopy && !racing) return;
  // Our edit was made on a copy that had outlived its deletion.
  if (racing?.did.kind === 'edit' && !isOtherCopy && !copiesOf(deleted, [note]).length) replay.unseen = note;
  // It was meant for the copies that we made as well.
  replay.leftOn = [
    ...(racing?.pages ?? []),
    ...((note.archived && ours.includes('archived')) || racing?.did.kind === 'move' ? replay.layout.archives : []),
  ];
  Object.assign(watch, { isDeleted: true, ours: [], cause: isOtherCopy || isUnsure ? 'overwrite' : 'race' });
}

function replayMove(watch: Watch, moved: Note, isRace: boolean) {
  if (!watch.note.archived === !moved.archived) return;
  const isOpposed = isRace && watch.ours.includes('archived');
  setOurs(watch, ['archived'], isRace && !isOpposed);
  // Of two opposite moves at once, both movers settle on the live page.
  if (!(isOpposed && moved.archived)) watch.note = blend(watch.note, moved, ['archived']);
}

/** An edit overrules ours only if it started from what ours left. */
function replayEdit(watch: Watch, from: Note, to: Note, replay: Replay, isRace: boolean, isOutdated: boolean) {
  const { note, ours } = watch;
  if (!isSameType(from, to) && !isSameType(note, to)) {
    if (ours.includes('type') && !isSameType(from, note)) blame(watch, 'overwrite');
    else {
      watch.note = blend(watch.note, to, ['type']);
      setOurs(watch, ['type'], isRace);
    }
  }
  if (isSameNote(from, to) || isSameNote(note, to)) return;
  const isUnseen = ours.includes('text') && (!isSameNote(from, note) || isOutdated || isTwin(watch, to));
  // Two notes are never made one unasked.
  if (isTwin(watch, to)) blame(watch, 'overwrite');
  watch.twins = watch.twins.filter((twin) => !isSameNote(twin, to));
  addWordings(watch, [to.text]);
  if (isUnseen && replay.present.some((each) => isSameNote(each, note))) return blame(watch, 'overwrite');
  if (isUnseen) replay.unseen = note;
  watch.note = blend(watch.note, to, ['text']);
  setOurs(watch, ['text'], isRace && !isUnseen);
}

/** `racing` is the change of ours that had not seen this step, and landed after it. What raced us is ours to keep too. */
function replayStep(watch: Watch, step: Step, replay: Replay, racing?: Own) {
  const { page } = step.revision;
  const { token, verb, isRepair } = readReason(step.revision);
  const earlier = { ...watch };
  learnWordings(watch, step, replay.present, Boolean(replay.layout.manifest));
  if (replay.strays.has(token)) {
    if (watch.isDeleted && step.after.length > step.before.length) replay.leftOn.push(page);
    return blame(watch, 'race');
  }
  // Our write may have kept alive a note that a bot had just deleted. Only a moderator can tell.
  const isUnsure = Boolean(racing) && !token && !verb && !step.wasQuiet;
  const newWords = versionsIn(watch, step.after).find((note) => !hadWords(earlier, note));
  const change = meaningOf(watch, isUnsure ? { ...step, wasQuiet: true } : step, replay.present, newWords);
  const isOnMirror = replay.layout.manifest && page === USERNOTES;
  // As when NXG copies between its shard and the mirror: no accident, so it clouds no later decision.
  if (change === 'overwrite' && !token && leavesRight(watch, step, Boolean(isOnMirror))) return;
  if (typeof change !== 'object') return blame(watch, change);
  // An unarchiving counts once it has reached the shard.
  const isHalfDone = isOnMirror && token && change.kind === 'move' && !change.archived && !watch.isDeleted;
  const isOldCopy = !token && change.kind === 'edit' && mayPredate(step, change.note, watch.time);
  // Only a decision made in plain sight of ours overrules it: no put-back, and no new type that follows an accident.
  const isOnlyMirrored = ({ did, pages = [] }: Own) => did.kind === 'edit' && !pages.some(isShard);
  const isUnderWay = Boolean(racing) || (isOnMirror && watch.fresh.some(isOnlyMirrored));
  const isClouded = (isOnMirror && watch.cause === 'overwrite') || isOldCopy || isUnderWay;
  const stands = (aspect: Aspect) =>
    watch.ours.includes(aspect) &&
    watch.chosen?.includes(aspect) &&
    (isRepair ? !watch.repeated?.includes(aspect) : aspect === 'type' && isClouded);
  const isDeletedInToolbox = isOffTheMirror(watch.note) && !watch.ours.includes('existence');
  const now = isHalfDone && !isDeletedInToolbox ? versionsIn(watch, replay.present) : [];
  if (now.length && now.every(({ archived }) => archived)) {
    // Its second half then overrules us, however late it comes.
    if (!racing && !stands('archived')) watch.chosen = watch.chosen?.filter((aspect) => aspect !== 'archived');
    return;
  }
  if (racing || (isRepair && verb !== 'move')) blame(watch, 'race');

  if (watch.isDeleted) {
    // A live note is added to the mirror first, so what reaches the shard alone was on its way already.
    const isSoonAfter = step.revision.time - watch.time < ON_ITS_WAY_SECONDS;
    const isSecondHalf = replay.layout.hasMirror && isShard(page) && !change.note.archived && isSoonAfter;
    // Only adding it again afterwards undoes a deletion. Working on a copy that should have gone does not.
    if (change.kind === 'add' && racing?.did.kind !== 'remove' && !isSecondHalf)
      Object.assign(watch, { isDeleted: false, ours: [], note: change.note, cause: undefined });
    else if (change.kind !== 'remove') blame(watch, change.kind === 'move' ? 'race' : 'overwrite');
  } else if (change.kind === 'remove' && isOnMirror && !token) {
    // What Toolbox takes off the mirror, NXG only archives.
    // We still want it out of sight, should a stale save make it live again.
    const isArchivedHere = watch.note.archived && watch.ours.includes('archived');
    watch.note = { ...watch.note, archived: true, archivedBy: { by: OFF_THE_MIRROR, at: step.revision.time } };
    watch.ours = racing || isArchivedHere ? ['archived'] : [];
    // Our later write may have put it back, and only a moderator can tell whether that was wanted.
    if (racing) blame(watch, 'overwrite');
  } else if (change.kind === 'remove')
    // A prune is for what its author saw, and no other tool sees an archive page.
    replayDeletion(watch, change.note, replay, racing, isUnsure || (verb === 'prune' && !racing));
  else if (change.kind === 'move') {
    const isOpposed = !watch.note.archived === change.archived && !isByRule(change.note);
    if (isOpposed && stands('archived')) blame(watch, 'overwrite');
    else replayMove(watch, change.note, Boolean(racing));
  } else if (change.kind === 'edit') {
    const isOpposed = !isSameType(watch.note, change.to) && stands('type');
    if (isOpposed) blame(watch, 'overwrite');
    const to = isOpposed ? { ...change.to, type: change.note.type } : change.to;
    const isOutdated = isRepair ? hadWords(earlier, to) : isOldCopy && earlier.wordings.length > 1;
    // Its author saw the shard's type, of which the mirror may have had an old copy.
    const from = isOnMirror && !watch.cause ? blend(change.note, watch.note, ['type']) : change.note;
    replayEdit(watch, from, to, replay, Boolean(racing), isOutdated);
  }
}

/** Moves that cancelled out before our write, which Reddit then took on the page's earlier, equal text. */
function undoneMoves(raced: Step[]) {
  const follows = (step: Step, i: number) => isSame(step.before, raced.at(i - 1)?.after ?? []);
  return raced.every((step, i) => readReason(step.revision).verb === 'move' && follows(step, i)) ? raced : [];
}

/** Replays our fresh changes and everybody's revisions, each of ours just after the revisions that it had seen. */
export async function replayAll(watch: Watch, histories: History[], team: Team, present: Note[]): Promise<Replay> {
  const { fresh } = watch;
  const races = (own: Own | undefined, { revision }: Step) => own && !own.wasSo && revision.time <= own.time;
  const all: (Step & { turn: number })[] = [];
  for (const history of histories) {
    const position = (id?: string) => history.revisions.findIndex((revision) => revision.id === id);
    const isUnseenBy = ({ since, time }: Own, { page, id, time: at }: Revision) =>
      since[page] === undefined ? at >= time : position(id) > position(since[page]);
    const found = await stepsIn(history, watch.note, (revision) => team.tokens.has(readReason(revision).token));
    const turns = found.map((step) => ({
      ...step,
      turn: fresh.findLastIndex((own) => isUnseenBy(own, step.revision)),
    }));
    const undone = fresh.flatMap((own, i) => undoneMoves(turns.filter((step) => step.turn === i && races(own, step))));
    all.push(...turns.filter((step) => !undone.includes(step)));
  }
  const steps = withoutEchoes(all.sort((a, b) => a.revision.time - b.revision.time));
  const replay: Replay = { ...team, present, leftOn: [], firstAt: steps[0]?.revision.time };
  for (const [index, own] of [undefined, ...fresh].entries()) {
    // Moving on a copy that outlived its deletion does not undo that deletion.
    if (own?.did.kind === 'move' && watch.isDeleted && replay.leftOn.length) replay.leftOn.push(...(own.pages ?? []));
    else if (own) replayOwn(watch, own);
    for (const step of steps)
      if (step.turn === index - 1) replayStep(watch, step, replay, races(own, step) ? own : undefined);
  }
  addTwins(
    watch,
    present.filter((note) => !isKnown(watch, note)),
  );
  // A page that has changed and changed back shows no step. Only a Sidenote leaves a change half done for long.
  const latest = steps.at(-1)?.revision;
  if (latest && !readReason(latest).token && versionsIn(watch, present).length > 1) watch.cause ??= 'overwrite';
  // Our own move took the last copy, just after something had taken the other.
  const last = fresh.at(-1);
  const isLost = !watch.isDeleted && !versionsIn(watch, present).length;
  if (isLost && last?.did.kind === 'move' && steps.length && steps.every((step) => races(last, step)))
    watch.cause = 'race';
  return replay;
}
