// Compares what people meant with what the wiki holds once every browser has looked again and has nothing left to send.
import { MANIFEST } from '../../reddit/nxg.js';
import { RULE } from './others.js';
import { archivedBy, deletesOn, has, holds, plainly, wantsOf } from './record.js';

const COMMIT_MS = 200;
const TOOL_SAVE_MS = 1000;
const SETTLED_MS = 15_000;

const finding = (count, why, action) => ({ count, why, action });
const lastBreak = (life, isSo) => life.events.findLast(({ before, after }) => isSo(before) && !isSo(after));
const isThere = (copies) => !copies.every(archivedBy('[6.x]'));
const isOwn = (action, event) =>
  action.who === event.who &&
  event.order > action.order &&
  (action.isSidenote || event.time - action.at < TOOL_SAVE_MS);

/** A deletion that nobody who reads the wiki's history could take for an accident. */
const isPlain = (action) => action.kind === 'remove' && (action.isSidenote ? action.doneAt > 0 : action.isPlain);
const isPlainDeletion = (life, event) =>
  event.after.length <= event.before.length &&
  (!event.isSidenote || deletesOn(life.first.user, event)) &&
  life.actions.some((action) => isPlain(action) && isOwn(action, event));

/** An edit or a move by somebody who had the note before them as `earlier` had left it, some time before. */
const isPlainChange = (life, event, wants, earlier) =>
  !event.reason?.includes('(repair)') &&
  life.actions.some(
    (action) =>
      (action.kind === 'edit' || action.kind === 'move') &&
      !(action.isStale || action.isUnclear || action.isRepeat || action.undoes) &&
      isOwn(action, event) &&
      (!earlier || action.at > earlier.doneAt + SETTLED_MS) &&
      holds(wants, [action.from]) &&
      Object.keys(action.wants).some((field) => field in wants) &&
      holds(action.wants, life.copies),
  );

/** Alarms that still stand, or that their owner discarded after the action was asked for. */
const alarmsAfter = (action, life) =>
  life.alarms.filter(({ isStanding, discardedAt }) => isStanding || discardedAt >= action.at);

/** A change made in Sidenote counts only if its own author was told. Another tool's author cannot be. */
function isTold(action, life, byAnybody = false) {
  if (action.wasRefused || alarmsAfter(action, life).some(({ who }) => byAnybody || who === action.who)) return true;
  return Boolean(action.entry?.missed) && !action.doneAt && !wasThereAllAlong(action, life);
}

/** Whether, ever since the action, the wiki has held just the note that its author saw. */
function wasThereAllAlong({ from, order }, life) {
  const isSeen = ([copy, other]) => copy && !other && ['text', 'type', 'archived'].every((f) => copy[f] === from[f]);
  const later = life.events.filter((event) => event.order > order);
  return [life.copies, ...later.map(({ before }) => before)].every(isSeen);
}

/** An Undo asks for nothing, and excuses nothing, unless what it undoes was written. */
function isVoid({ undoes }, life, revisions) {
  if (!undoes || undoes.doneAt || undoes.isHalfDone) return false;
  const wroteAt = (time) => revisions.some((r) => r.who === undoes.who && r.time >= time && r.time <= time + COMMIT_MS);
  return !life.events.some(({ order, time }) => order > undoes.order && wroteAt(time));
}

/** Whether its author had this value before them, or had when they made the unsent edit that this one follows. */
function startsFrom(edit, field, value, life) {
  const isFollowed = ({ kind, who, order, wants }) =>
    kind === 'edit' && who === edit.who && order < edit.order && wants[field] === edit.from[field];
  return (
    edit.from[field] === value ||
    life.actions.some((each) => isFollowed(each) && !each.doneAt && startsFrom(each, field, value, life))
  );
}

/** Whether `other` was meant to alter what `action` had asked of `field`, and came after it or raced it. */
function overrules(other, action, field, life) {
  if (other === action || !other.who) return false;
  const reach = other.wroteAt ?? other.doneAt ?? other.heldAt ?? other.beganAt;
  if (reach === undefined && (other.isWithdrawn || isTold(other, life))) return false;
  const isLater = other.order > action.order;
  const mayFollow = isLater || (other.who !== action.who && (reach ?? Infinity) >= action.at);
  if (action.kind === 'remove') {
    // Its author has since seen it back, and dealt with it another way.
    if (isLater && other.who === action.who && other.kind !== 'remove' && !other.isRepeat) return true;
    if (other.kind === 'move') return field === 'archived' && !other.wants.archived && mayFollow;
    // Put back is for what was lost. It never revives what was plainly deleted.
    if (other.isRepeat) return other.kind !== 'remove' && mayFollow && !isPlain(action);
    return other.kind === 'add' && Boolean(other.undoes || other.isRestore) && mayFollow;
  }
  if (!mayFollow) return false;
  if (other.kind === 'remove') return true;
  if (!(field in other.wants) || other.wants[field] === action.wants[field]) return false;
  // Nobody needs telling that their own later words have replaced their earlier ones.
  return other.kind !== 'edit' || other.who === action.who || startsFrom(other, field, action.wants[field], life);
}

/** The team's own rule would archive it again at the next save. */
const isDueByRule = ({ type, time }, { at, layout }) =>
  layout !== 'classic' && type === RULE.key && at / 1000 - time >= RULE.autoArchiveDays * 86_400;

/** The team's rule is about to archive it, or did after the action: rightly, or for good. */
function yieldsToRule(action, life) {
  if (life.copies.some((copy) => isDueByRule(copy, action))) return true;
  const last = lastBreak(life, (copies) => copies.some(({ archived }) => !archived));
  const wasDue = ({ before, time }) =>
    before.some((copy) => !copy.archived && isDueByRule(copy, { ...action, at: time }));
  const isByRule = (event) => event.after.some(archivedBy('[auto]')) && (event === last || wasDue(event));
  return life.events.some((event) => event.order > action.order && isByRule(event)) && has(life.copies, 'exists', true);
}

/** Undoing a deletion returns the note to where it really was, which need not be where its author saw it. */
function isBackWhereItWas({ kind, undoes }, life) {
  if (!undoes || kind !== 'add') return false;
  // With the mirror on, a deletion takes two writes, and the first already hides the note.
  const deletions = life.events.filter((each) => isOwn(undoes, each) && deletesOn(life.first.user, each));
  const last = life.events.find((each) => isOwn(undoes, each) && !each.after.length);
  return [deletions[0], last].some((each) => each?.before.some(({ archived }) => archived !== undoes.from.archived));
}

function judgeField(action, field, life, others) {
  const isSo = (copies) => has(copies, field, action.wants[field]);
  if (isSo(life.copies) || others.some((other) => overrules(other, action, field, life))) return;
  if (isTold(action, life, !action.isSidenote)) return;
  if (field === 'archived' && isBackWhereItWas(action, life)) return;
  const isDeleted = !life.copies.length && others.some(({ kind }) => kind === 'remove');
  if (action.kind === 'move' && isDeleted) return;
  if (field === 'archived' && !action.wants.archived && yieldsToRule(action, life)) return;

  const count = action.kind === 'remove' ? 'brought back' : 'lost';
  // Sidenote has undone another tool's change only if no tool had before, and it has not mended that since.
  const breaks = life.events.filter(({ order, before, after }) => order > action.order && isSo(before) && !isSo(after));
  const event = action.isSidenote ? breaks.at(-1) : breaks[0];
  const what =
    action.kind === 'add' && field !== 'exists'
      ? `the ${field} of an add`
      : `${action.kind}${action.undoes ? ' (as an Undo)' : ''}`;
  if (!action.isSidenote) {
    if (!event?.isSidenote || !breaks.at(-1).isSidenote) return;
    return action.isBuried
      ? finding('ambiguous', 'a deletion from an old copy, which no revision shows as deliberate', action)
      : finding(count, `Sidenote undid ${what} that was not its own`, action);
  }
  if (!event) return finding('lost', `${what}: never took effect, and nobody was told`, action);
  return finding(
    count,
    `${what}: undone by ${event.isSidenote ? 'a Sidenote' : 'another tool'}, and nobody was told`,
    action,
  );
}

function judgeCopies(life) {
  if (life.alarms.some(({ isStanding, discardedAt }) => isStanding || discardedAt)) return;
  const event = lastBreak(life, (copies) => copies.length < 2);
  const texts = new Set(life.copies.map(({ text }) => text));
  if (event.isSidenote) return finding('doubled', 'Sidenote wrote a second copy');
  const isOurs = life.actions.some(
    ({ isSidenote, doneAt, kind, wants }) => isSidenote && doneAt && kind === 'edit' && texts.has(wants.text),
  );
  if (isOurs || texts.size === 1) return finding('doubled', 'another tool returned the old copy, and nobody was told');
}

/** Nothing that anybody does is meant to alter these. */
function judgeOrigin(life) {
  const [copy] = life.copies;
  const adds = life.actions.filter(({ kind }) => kind === 'add');
  const field = ['user', 'time', 'moderator', 'link'].find((name) => {
    const isSame = (note) => `${note[name]}`.toLowerCase() === `${copy[name]}`.toLowerCase();
    if (isSame(life.first) || adds.some(({ from }) => isSame(from))) return false;
    // A deletion takes the shard's link with it, and what another tool brings back has none.
    const deletes = (event) => life.actions.some((action) => action.kind === 'remove' && isOwn(action, event));
    const loss = lastBreak(life, (copies) => copies.some(({ link }) => link === life.first.link));
    const end = lastBreak(life, (copies) => copies.length > 0);
    if (name === 'link' && !copy.link && [loss, end].some((event) => event && deletes(event))) return false;
    // NXG erases a modmail link that only the mirror holds, so a save beside NXG must get it into the shard.
    const isInShard = ({ after }) => after.some(({ link, page }) => link === life.first.link && page !== 'usernotes');
    const isOwed = adds[0]?.isSidenote && adds[0].layout !== 'classic' && !life.events.some(isInShard);
    return isOwed || !life.events.some(({ isSidenote, after }) => !isSidenote && after.some(isSame));
  });
  return field && finding('wrong', `the note’s ${field} is not what was written`);
}

/** What is wrong with one note, if anything. */
export function judgeNote(life, revisions) {
  if (life.copies.length > 1) return judgeCopies(life);
  const actions = life.actions.filter((action) => !isVoid(action, life, revisions));
  const binding = actions.filter(
    ({ isWithdrawn, isRepeat, undoes }) => !isWithdrawn && !isRepeat && (!undoes || undoes.doneAt),
  );
  const findings = binding
    .flatMap((action) => Object.keys(action.wants).map((field) => judgeField(action, field, life, actions)))
    .concat(life.copies.length ? judgeOrigin(life) : [])
    .filter(Boolean);
  return findings.find(({ count }) => count !== 'ambiguous') ?? findings[0];
}

const isWhole = (wants) => (copies) => copies.length < 2 && !copies.some(archivedBy('[6.x]')) && holds(wants, copies);

/** A deletion leaves the mirror first, so a copy there after its write to the shard has returned. */
const isBackOnMirror = ({ page, after }) =>
  page.startsWith(MANIFEST) && after.some((copy) => copy.page === 'usernotes');

/** Judges an alarm as it is first seen. It may be out of date by then, so only one that never had a cause is false. */
export function judgeNewAlarm({ who, kind, change, raisedAt }, life) {
  const action = life.actions.findLast((each) => each.who === who);
  if (kind === 'gone' || kind === 'missed') {
    const mine = life.actions.filter((each) => each.who === who);
    const wasCalm = life.morning && !life.events.length && mine.length === 1 && wasThereAllAlong(action, life);
    return wasCalm ? finding('false alarms', `'${kind}', though the note never changed`) : undefined;
  }
  const isSo = isWhole(wantsOf(change));
  const events = life.events.filter(({ order }) => order > (action?.order ?? 0));
  const wasSo = events.some(({ after }) => isSo(after)) || (!action && life.morning && isSo(life.morning));
  const first = events.findIndex(({ after }) => isSo(after));
  const causes = events.filter(
    (event, i) =>
      ((i < first || (i === first && event.before.length > 1)) && !isOwn(action ?? {}, event)) ||
      (isSo(event.before) && !isSo(event.after)) ||
      (change.kind === 'add' && !event.after.length && !event.isSidenote) ||
      (kind === 'returned' && isOwn(action ?? {}, event) && isBackOnMirror(event)),
  );
  const isMeant = (event) => isPlainDeletion(life, event) || isPlainChange(life, event, wantsOf(change), action);
  if (!wasSo || causes.some((event) => kind === 'returned' || !isMeant(event))) return;
  if (life.events.some((event) => !events.includes(event) && isSo(event.before) && !isSo(event.after))) return;
  // It did not hold when the alarm was raised, and somebody else has made it so since.
  const then = life.events.findLast(({ order }) => order <= raisedAt);
  const isMendedSince = !causes.length && events[first]?.order > raisedAt && !isOwn(action ?? {}, events[first]);
  if (isMendedSince && (kind === 'returned' || !then || !isMeant(then))) return;
  return finding(
    'false alarms',
    causes.length ? 'about a note that was plainly deleted or changed' : 'about a change that had always held',
  );
}

/** Judges an alarm that still stands after its owner has looked again. */
export function judgeStandingAlarm({ who, kind, change }, life) {
  if (kind !== 'overwritten' && kind !== 'returned') return;
  const wants = wantsOf(change);
  if (isWhole(wants)(life.copies)) return finding('false alarms', 'still standing, about a change that holds');
  if (kind === 'returned') return;

  const end = !isThere(life.copies) && lastBreak(life, isThere);
  // An unarchive is meant for a note that Toolbox deleted, so that deletion is no reason to stay quiet.
  const isMeantLater = life.actions.some(
    (action) => action.who === who && (action.order > end?.order || action.doneAt > end?.time),
  );
  if (end && !isMeantLater && isPlainDeletion(life, end))
    return finding('false alarms', 'still standing, about a note that was plainly deleted');

  const offered = plainly(change.note);
  const isAsMeant = (field) =>
    has(life.copies, field, wants[field]) ||
    life.actions.some(
      (other) =>
        other.doneAt &&
        other.kind !== 'add' &&
        other.from[field] === offered[field] &&
        field in other.wants &&
        has(life.copies, field, other.wants[field]),
    );
  if (change.kind === 'add' && isWhole({ exists: true })(life.copies) && Object.keys(wants).every(isAsMeant))
    return finding('false alarms', 'still standing, about a note that was since changed on purpose');
}
