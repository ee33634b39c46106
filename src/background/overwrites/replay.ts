// How a note should be: as we left it, and then as anybody changed it on purpose. Pure.
import type { Note } from '../../codec/note';
import { isByRule, isOffTheMirror, USERNOTES } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision } from '../../reddit/wiki';
import { resultOf } from '../saving/begin';
import { type Replay, replayStep, type Team } from './decisions';
import { withoutEchoes } from './meaning';
import { type History, isSame, type Step, stepsIn } from './steps';
import {
  ASPECTS,
  type Aspect,
  addTwins,
  aspectsOf,
  blend,
  isCertainly,
  isKnown,
  isLost,
  isOnlyMirrored,
  type Own,
  setOurs,
  versionsIn,
  type Watch,
} from './watch';

/** From this write on, a copy that somebody reads has the change. */
function noteTime(watch: Watch, { did, wasSo, time, firstAt = time }: Own) {
  const arrives = did.kind === 'add' || (did.kind === 'move' && !did.archived);
  const written: Aspect[] = wasSo ? [] : arrives ? ['existence'] : did.kind === 'edit' ? aspectsOf(did) : [];
  for (const aspect of written) watch.setAt = { ...watch.setAt, [aspect]: arrives ? firstAt : time };
}

export function replayOwn(watch: Watch, own: Own) {
  const { did, end, isRepeat, isCarried, hasOtherWords } = own;
  const [set, result] = [aspectsOf(did), resultOf(did) ?? did.note];
  noteTime(watch, own);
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
  // A deletion is not withdrawn by the team's rule, by another tool's move, or by one that came to nothing.
  const isVoid = (end === 'missed' || isCarried) && watch.ours.includes('existence');
  if (watch.isDeleted && did.kind === 'move' && (isByRule(result) || isVoid)) return;
  if (watch.isDeleted) Object.assign(watch, { ours: [], isAdded: false });
  // A move that did not find the note knows nothing of its words or type.
  const kept = (end === 'missed' && did.kind === 'move' ? ASPECTS : watch.ours).filter(
    (aspect) => !set.includes(aspect),
  );
  // Editing a note that has dropped off the mirror does not accept that it did.
  if (did.kind === 'edit' && isOffTheMirror(result) && kept.includes('existence')) kept.push('archived');
  watch.note = {
    ...blend(result, watch.note, kept),
    link: result.link ?? (isCertainly(watch, did.note) ? watch.note.link : null),
  };
  // Archiving a note that was nowhere to be found, or has other words by now, asks only that it stay out of sight.
  const onlyHides = did.kind === 'move' && did.archived && (end === 'missed' || hasOtherWords);
  setOurs(watch, onlyHides ? set : [...set, 'existence'], true);
  watch.isDeleted = did.kind === 'remove';
  watch.isMissed = end === 'missed';
  watch.isAdded ||= did.kind === 'add';
  if (did.kind === 'edit' || did.kind === 'move') watch.chosen = [...new Set([...(watch.chosen ?? []), ...set])];
  if (watch.isDeleted) watch.cause = undefined;
  // Words that the moderator had not seen are never dropped unasked.
  else if (did.kind === 'edit' && hasOtherWords) watch.cause = 'overwrite';
}

/** Working on a copy that outlived its deletion does not undo that deletion. Says whether this change did only that. */
function replayOnLeftover(watch: Watch, { did, end, pages = [] }: Own, replay: Replay) {
  if (end === 'missed') return false;
  if (!watch.isDeleted || !replay.leftOn.length || did.kind === 'add' || did.kind === 'remove') return false;
  replay.leftOn.push(...pages);
  // An edit is not dropped unasked.
  if (did.kind === 'edit') watch.cause = 'overwrite';
  if (did.kind === 'edit' && !versionsIn(watch, replay.present).length) replay.unseen = did.to;
  return true;
}

/** Of each page's steps that `own` had not seen, those that cancelled out: Reddit took it on an earlier, equal text. */
function detours(own: Own, byPage: Step[][], { strays }: Team) {
  const cancelOut = (steps: Step[], counts: (step: Step) => unknown) =>
    steps.every((step, i) => counts(step) && isSame(step.before, steps.at(i - 1)?.after ?? []));
  const isMove = ({ revision }: Step) => readReason(revision).verb === 'move';
  const isEarlierDecision = ({ revision, isCollision }: Step) => {
    const { token, verb } = readReason(revision);
    return token && !strays.has(token) && verb !== 'edit' && !isCollision && revision.time <= (own.firstAt ?? own.time);
  };
  // A deletion is undone only once that has reached every page, and a put-back yields to it even then.
  const areAll = !own.isRepeat && byPage.every((steps) => cancelOut(steps, isEarlierDecision));
  return byPage.filter((steps) => areAll || cancelOut(steps, isMove)).flat();
}

/** Replays our fresh changes and everybody's revisions, each of ours just after the revisions that it had seen. */
export async function replayAll(watch: Watch, histories: History[], team: Team, present: Note[]): Promise<Replay> {
  const { fresh } = watch;
  const races = (own: Own | undefined, { revision }: Step) => own && !own.wasSo && revision.time <= own.time;
  const byPage: (Step & { turn: number })[][] = [];
  for (const history of histories) {
    const position = (id?: string) => history.revisions.findIndex((revision) => revision.id === id);
    const isUnseenBy = ({ since, time }: Own, { page, id, time: at }: Revision) =>
      since[page] === undefined ? at >= time : position(id) > position(since[page]);
    const isOurs = (revision: Revision) => team.tokens.has(readReason(revision).token);
    const found = await stepsIn(history, watch.note, { isOurs, ourTime: watch.time, hasMirror: team.layout.hasMirror });
    // Nobody reads a mirror that is off, so what is new to us there may be older than our change.
    const wasUnread = history.base.page === USERNOTES && !fresh.length && !watch.pages?.includes(USERNOTES);
    const news = found.filter(({ revision }) => !wasUnread || revision.time >= watch.time);
    byPage.push(news.map((step) => ({ ...step, turn: fresh.findLastIndex((own) => isUnseenBy(own, step.revision)) })));
  }
  const undone = fresh.flatMap((own, i) => {
    const raced = byPage.map((steps) => steps.filter((step) => step.turn === i && races(own, step)));
    return detours(own, raced, team);
  });
  const all = byPage.flat().filter((step) => !undone.includes(step));
  const steps = withoutEchoes(all.sort((a, b) => a.revision.time - b.revision.time));
  const replay: Replay = { ...team, present, leftOn: [], firstAt: steps[0]?.revision.time };
  for (const [index, own] of [undefined, ...fresh].entries()) {
    if (own && !replayOnLeftover(watch, own, replay)) replayOwn(watch, own);
    for (const step of steps)
      if (step.turn === index - 1) replayStep(watch, step, replay, races(own, step) ? own : undefined);
  }
  addTwins(
    watch,
    present.filter((note) => !isKnown(watch, note)),
  );
  // A page that has changed and changed back shows no step. Only a Sidenote leaves a change half done for long.
  const latest = steps.at(-1)?.revision;
  const last = fresh.at(-1);
  const isGivenUp = team.layout.hasMirror && last && !last.wasSo && isOnlyMirrored(last);
  const mayBeHalfDone = !isGivenUp && (latest ? readReason(latest).token : !fresh.length);
  if (!mayBeHalfDone && versionsIn(watch, present).length > 1) watch.cause ??= 'overwrite';
  // Our own move took the last copy, just after something had taken the other.
  if (isLost(watch, present) && last?.did.kind === 'move' && steps.length && steps.every((step) => races(last, step)))
    watch.cause = 'race';
  return replay;
}
