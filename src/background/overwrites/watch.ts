// What is kept about a note that this browser has changed, and how that note is told from others. Pure.
import type { Note, NoteChange } from '../../codec/note';
import { copiesOf, isSameNote, mayBeOneNote } from '../../codec/same';
import { isShard } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import { resultOf } from '../saving/begin';
import type { Done, Effect } from '../saving/outbox';
import { isNewIn } from './meant';
import type { Step } from './steps';

export type Aspect = 'existence' | 'text' | 'type' | 'archived';
export const ASPECTS: Aspect[] = ['existence', 'text', 'type', 'archived'];

/** A change of ours. */
export interface Own
  extends Pick<Done, 'since' | 'time' | 'order'>,
    Pick<Effect, 'end' | 'pages' | 'wasSo' | 'firstAt'> {
  did: NoteChange;
  /** It only repeated an earlier one. */
  isRepeat?: boolean;
  /** It only made again what another tool had set out to do. */
  isCarried?: boolean;
  /** The note was also there in words that the moderator had not seen. */
  hasOtherWords?: boolean;
}

/** An edit of ours that has reached no shard. */
export const isOnlyMirrored = ({ did, pages = [] }: Own) => did.kind === 'edit' && !pages.some(isShard);

export interface Watch {
  /** As it should be, or as it last was. */
  note: Note;
  isDeleted?: boolean;
  /** We added or restored it, so no deletion that counts came before we watched. */
  isAdded?: boolean;
  /** Our last change did not find it, so there was nothing for Undo to take back. */
  isMissed?: boolean;
  /** What an edit or a move of ours picked out, as an addition does not. */
  chosen?: Aspect[];
  /** What we have put back once already. There a teammate who does the like has the last word, or it would never end. */
  repeated?: Aspect[];
  /** What we set, and nobody has since changed on purpose. Only these are ours to put back. */
  ours: Aspect[];
  /** When a Sidenote last gave the live page the note, or we its words or its type, by Reddit's clock. */
  setAt?: Partial<Record<Aspect, number>>;
  /** Every text that it has had. */
  wordings: string[];
  /** Other notes of the same user, second and moderator. */
  twins: Note[];

  /** Of our last write, by Reddit's clock. */
  time: number;
  /** Our changes that have not been replayed yet, oldest first. */
  fresh: Own[];
  /** By page, the revision at which the replay goes on, if that is not where all the others' does. */
  since?: Record<string, string>;
  /** The live pages that held it then, and its copies. */
  pages?: string[];
  seen?: string;
  /** It was then there as it should be, and in another version as well. */
  isDoubled?: boolean;
  /** Other wordings that the moderator chose to leave beside it. */
  accepted?: string[];
  /** Why it is not as it should be. Only a race between deliberate writes is mended unasked. */
  cause?: 'race' | 'overwrite';
  /** The save that undid our change may as well have meant to. */
  isUnclear?: boolean;
  /** How often it has been mended unasked since it last held. */
  repairs?: number;
  offer?: { id: string; index: number; change: NoteChange };
}

/** `note`, with these aspects as they are in `other`. */
export function blend(note: Note, other: Note, aspects: Aspect[]): Note {
  const from = (aspect: Aspect) => (aspects.includes(aspect) ? other : note);
  const { archived, archivedBy } = from('archived');
  return { ...note, text: from('text').text, type: from('type').type, archived, archivedBy };
}

export function aspectsOf(change: NoteChange): Aspect[] {
  if (change.kind === 'edit') return (['text', 'type'] as const).filter((key) => change.note[key] !== change.to[key]);
  return change.kind === 'move' ? ['archived'] : ASPECTS;
}

export function setOurs(watch: Watch, aspects: Aspect[], areOurs: boolean) {
  watch.ours = ASPECTS.filter((aspect) => (aspects.includes(aspect) ? areOurs : watch.ours.includes(aspect)));
}

export const isTwin = ({ twins }: Watch, note: Note) => twins.some((twin) => isSameNote(twin, note));
export const hadWords = ({ note: known, wordings }: Watch, note: Note) =>
  wordings.some((text) => isSameNote({ ...known, text }, note)) && mayBeOneNote(known, note);
export const isKnown = (watch: Watch, note: Note) => hadWords(watch, note) || isTwin(watch, note);

export function addWordings(watch: Watch, texts: string[]) {
  watch.wordings = [...new Set([...watch.wordings, ...texts])];
}

export function addTwins(watch: Watch, notes: Note[]) {
  watch.twins = [...watch.twins, ...notes.filter((note) => !isTwin(watch, note))];
}

/** Which of these notes are the watched one, in any wording. */
export function versionsIn(watch: Watch, notes: Note[]): Note[] {
  const exact = copiesOf(watch.note, notes);
  // A twin may have the very same words, and another type.
  const isRetyped = (note: Note) => !exact.length && !watch.isDeleted && isSameNote(note, watch.note);
  return notes.filter(
    (note) => hadWords(watch, note) && (exact.includes(note) || isRetyped(note) || !copiesOf(note, watch.twins).length),
  );
}

export const isLost = (watch: Watch, present: Note[]) => !watch.isDeleted && !versionsIn(watch, present).length;

/** Its first words and its present ones. Any others may have been a twin's. */
export const isCertainly = ({ note: known, wordings: [first = known.text] }: Watch, note: Note) =>
  [known.text, first].some((text) => isSameNote(note, { ...known, text }));

/** Of the notes that `note` may be new words for, the likeliest. Only NXG drops a modmail link. */
function earlierWordings(note: Note, notes: Note[], hasNxg: boolean) {
  const all = notes.filter((old) => mayBeOneNote(old, note));
  const alike = all.filter((old) => !old.link === !note.link);
  const mayHaveLostLink = (old: Note) => hasNxg || !(old.link ?? note.link)?.startsWith('https://mod.reddit.com/');
  return alike.length ? alike : all.filter(mayHaveLostLink);
}

/** A new text is the watched note's if it takes that note's place, and otherwise a twin's. */
export function learnWordings(
  watch: Watch,
  { revision, before, after, named }: Step,
  present: Note[],
  hasNxg: boolean,
) {
  const { token, verb, creates, isRepair } = readReason(revision);
  const unknownIn = (notes: Note[]) => notes.filter((note) => !isKnown(watch, note));
  addTwins(watch, unknownIn(before));
  // Where one of its known wordings returns, that has taken its place.
  const isBack = versionsIn(watch, after).some((note) => !before.some((old) => isSameNote(old, note)));
  if (isBack && !watch.isDeleted)
    addTwins(
      watch,
      unknownIn(after).filter(({ text }) => text !== named),
    );
  const gone = before.filter((old) => !after.some((now) => isSameNote(old, now)));
  for (const note of unknownIn(after)) {
    const lost = earlierWordings(note, gone, hasNxg);
    // A write that also adds notes may have added this one, and so may an old copy unless the link agrees.
    const isEdited = verb === 'edit' && (token ? !creates : Boolean(note.link) || note.text === named);
    const isMissing = !versionsIn(watch, present).length;
    const sharesLink = Boolean(note.link && watch.note.link);
    const fillsGap = watch.isDeleted || isEdited || isMissing || (sharesLink && !token && !isNewIn(revision, note));
    // A Sidenote's edit takes the old words away, so it was not of a twin that has kept its own.
    const isSpared = (twin: Note) =>
      (sharesLink && !twin.link) || (token && isEdited && isMissing && copiesOf(twin, present).length > 0);
    const mayBeTwins = watch.twins.some((twin) => mayBeOneNote(twin, note) && !isSpared(twin));
    const isVersion = lost.length
      ? versionsIn(watch, lost).length === lost.length
      : fillsGap && !(creates && !isRepair) && !mayBeTwins;
    if (!isVersion || !earlierWordings(note, [watch.note], hasNxg).length) {
      addTwins(watch, [note]);
      continue;
    }
    addWordings(watch, [note.text]);
    // It may as well be a twin that has returned, so it does not stand in for the words that we knew.
    const isGuess = !lost.length && !token && verb !== 'edit' && !watch.isDeleted;
    if (isGuess && watch.ours.includes('existence')) setOurs(watch, ['text'], true);
  }
}

/** As we last left it, whether or not that change has been replayed. */
function latestOf({ note, fresh }: Watch): Note {
  const did = fresh.findLast(({ isRepeat, end }) => !isRepeat && end !== 'missed')?.did;
  return did ? (resultOf(did) ?? did.note) : note;
}

function findWatch(family: Watch[], { did, twins = [], wordings }: Effect & { did: NoteChange }) {
  // A moderator who saw two wordings and chose one has made two notes of them.
  const isApart = (watch: Watch) => wordings && copiesOf(latestOf(watch), twins).length > 0;
  const mayBeReworded = (watch: Watch) => wordings && !isTwin(watch, did.note) && mayBeOneNote(watch.note, did.note);
  return (
    // Two watches can turn out to be of one note, and then the later one holds.
    family.findLast((watch) => copiesOf(did.note, [latestOf(watch)]).length) ??
    family.find((watch) => !isApart(watch) && versionsIn(watch, [did.note]).length) ??
    family.find((watch) => !isApart(watch) && mayBeReworded(watch))
  );
}

/** Gives a change of ours to its note's watch in `family`, the watches of one origin, or else to a new one there. */
export function takeIn(family: Watch[], effect: Effect & { did: NoteChange }, record: Done): Watch {
  const { did, twins = [], wordings = [], end, pages, wasSo, firstAt, time = record.time } = effect;
  const known = findWatch(family, effect);
  const isRepeat = known && record.kind === 'repair';
  const result = resultOf(did) ?? did.note;
  const blank = { ours: [], wordings: [], twins: [], time, fresh: [] };
  const watch: Watch = known ?? { ...blank, note: did.note };
  if (!isRepeat) {
    for (const other of family) if (other !== watch) addTwins(other, [result]);
    // Deleting one wording again does not spare the others.
    const apart = twins.filter((twin) => !(watch.isDeleted && did.kind === 'remove' && hadWords(watch, twin)));
    if (!known || effect.wordings) addTwins(watch, [...apart, ...(known ? [] : family.map(({ note }) => note))]);
    addWordings(watch, [did.note.text, result.text, ...(did.kind === 'remove' || did.kind === 'edit' ? wordings : [])]);
  }
  if (!known) family.push(watch);

  watch.time = Math.max(watch.time, time);
  const hasOtherWords = wordings.length > 0;
  const { since, order } = record;
  const isCarried = record.kind === 'carried' || undefined;
  const own = { did, isRepeat, isCarried, hasOtherWords, since, time, firstAt, order, end, pages, wasSo };
  watch.fresh.push(own);
  // A long entry can end after a later one has changed the note again.
  watch.fresh.sort((a, b) => a.time - b.time || a.order - b.order);
  if (watch.seen === undefined && watch.fresh[0] === own)
    Object.assign(watch, { note: did.note, since: own.since, pages });
  return watch;
}
