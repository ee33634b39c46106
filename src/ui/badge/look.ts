// What a badge says, worked out from a user's notes. Pure.
import { isBanLifted } from '../../codec/ban-length';
import { decodeEntities } from '../../codec/entities';
import { newestFirst } from '../../codec/note';
import { isPinned, withoutPin } from '../../codec/pins';
import { isExpired } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import type { ShownNote } from '../../messages';
import { isAlert, type Problem } from '../../problems';
import type { Settings } from '../../settings';
import { banWeight } from '../bans';
import { clockTime, isoDay, nowInSeconds, plural, relativeTime, shorten, typeOf } from '../format';

/** A piece of the pill: its tag, its text, and the type whose colours it has instead of the pill's. */
export type Part = [tag: 'strong' | 'bdi' | 'b' | 'small' | 'span', text: string, type?: NoteType | null];

export interface BadgeLook {
  label: string;
  /** `tucked` is empty, and shows only while the pointer is on the name. */
  state: 'empty' | 'tucked' | 'notes' | 'problem' | 'waiting';
  type?: NoteType | null;
  parts: Part[];
  /** Drawn as a dashed edge: a note waits for its turn, or the lack of notes is old news. */
  isProvisional?: boolean;
}

/** What else is known, beside the user's notes here. */
interface Circumstances {
  /** An empty list of notes means nothing. */
  isUnread?: boolean;
  problem?: Problem;
  keptAt?: number;
  hidesArchived?: boolean;
  /** A page was wiped or damaged, so notes may be missing. */
  hasLoss?: boolean;
  /** Other subreddits with notes on this user. */
  elsewhere?: string[];
  /** Other users whose notes name this one. */
  namedBy?: string[];
  /** What became of a ban or the like that did not certainly go out. */
  failedOrder?: string;
  mayHaveRedditNotes?: boolean;
  isMention?: boolean;
  /** The subreddit, on a page that belongs to none. */
  place?: string;
}

/** A sentence of the badge's accessible name, and the short form that the badge shows of it. */
type Remark = [sentence: string, shown?: string];

const LABEL_LENGTH = 120;
const TYPE_LENGTH = 16;
const OLD_AFTER_SECONDS = 5 * 60;
const UNBANNED: NoteType = { key: 'unbanned', text: 'Unbanned', color: '' };
const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;

/** Keeps right-to-left words from reordering the sentence around them. */
const isolated = (text: string) => (RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text);

/** Empty until a copy is old enough for that to matter. */
const ageOf = (keptAt?: number) =>
  keptAt && nowInSeconds() - keptAt >= OLD_AFTER_SECONDS ? `as of ${relativeTime(keptAt)}` : '';

function remarksOn(circumstances: Circumstances, { disabled }: Settings): Remark[] {
  const { isUnread, hasLoss, failedOrder, keptAt, elsewhere = [], namedBy = [], place } = circumstances;
  const others = elsewhere.filter((subreddit) => !disabled.includes(subreddit.toLowerCase()));
  const age = ageOf(keptAt);
  const remarks: Remark[] = [];
  if (failedOrder) remarks.push([failedOrder]);
  if (place) remarks.push([`In r/${place}`]);
  if (others.length) remarks.push([`Also has notes in r/${others.join(', r/')}`, `+${plural(others.length, 'sub')}`]);
  if (namedBy.length) remarks.push([`Named in a note on u/${namedBy.slice(0, 3).join(', u/')}`, 'alt?']);
  if (age) remarks.push([`From a kept copy, ${age}`]);
  if (isUnread) remarks.push(['The wiki’s notes are not read yet']);
  if (hasLoss) remarks.push(['Notes may have been lost: open to restore']);
  return remarks;
}

/** The gravest state of the changes that are not on Reddit. Waiting for the rate limit is no fault. */
function savingOf(notes: ShownNote[]) {
  const problems = notes.flatMap(({ waiting }) => (waiting ? [waiting.problem] : []));
  if (problems.some(isAlert)) return { words: ', a change of yours needs a look', isTrouble: true };
  if (problems.some((problem) => problem && problem.kind !== 'rate-limited'))
    return { words: ', some unsent', isTrouble: true };
  return { words: problems.length ? ', waiting to be sent' : '', isTrouble: false };
}

/** The notes that a badge counts, newest first. A pinned one outlasts archiving and expiry. */
function counted(all: ShownNote[], types: NoteType[], hidesArchived?: boolean) {
  const now = nowInSeconds();
  const isPutAway = (note: ShownNote) => (hidesArchived && note.archived) || isExpired(note, types, now);
  return all.filter((note) => isPinned(note) || !isPutAway(note)).sort(newestFirst);
}

const leadOf = (notes: ShownNote[]) => notes.find(isPinned) ?? notes.find(({ archived }) => !archived) ?? notes[0];

function unreadLook(name: string, problem?: Problem): BadgeLook {
  if (problem?.kind !== 'rate-limited') {
    const label = [`${name} could not be read`, problem?.message].filter(Boolean).join('. ');
    return { label, state: 'problem', parts: [] };
  }
  const when = problem.retryAt ? `by ${clockTime(problem.retryAt)}` : 'soon';
  const label = `${name} waiting for Reddit’s rate limit, loads ${when}`;
  return { label, state: 'waiting', parts: [['bdi', `loads ${when}`]] };
}

function whyEmpty(all: ShownNote[], { hidesArchived, mayHaveRedditNotes }: Circumstances) {
  if (all.some(({ archived }) => !(archived && hidesArchived))) return 'only expired notes';
  if (all.length) return 'only archived notes';
  return mayHaveRedditNotes ? 'none on the wiki; Reddit may have some' : 'none yet';
}

/** Gives each note's type, or "Unbanned" for a ban that the same or a later note says was lifted. */
function typesAfterLifting(all: ShownNote[], types: NoteType[]) {
  const liftedAt = all.filter(isBanLifted).reduce((latest, { time }) => Math.max(latest, time ?? 0), -1);
  return (note: ShownNote) => {
    const type = typeOf(note, types);
    return banWeight(type) && (note.time ?? 0) <= liftedAt ? UNBANNED : type;
  };
}

/** The pill's own part: the leading note, and a ban that weighs more than it. */
function summarise(
  lead: ShownNote,
  notes: ShownNote[],
  typeFor: (note: ShownNote) => NoteType | null,
  settings: Settings,
) {
  const type = typeFor(lead);
  const heaviest = notes.map(typeFor).reduce((most, each) => (banWeight(each) > banWeight(most) ? each : most), type);
  const ban = heaviest === type ? null : heaviest;
  const text = withoutPin(decodeEntities(lead.text));
  const standing = isPinned(lead) ? 'Pinned' : lead.archived && 'Archived';
  const sentences = [
    [standing, type?.text, shorten(text, LABEL_LENGTH)].flatMap((words) => (words ? isolated(words) : [])).join(': '),
    ban && `${lead === notes[0] ? 'Earlier' : 'Also'}: ${isolated(ban.text)}`,
  ];
  const parts: Part[] = [
    ['strong', shorten(ban?.text ?? '', TYPE_LENGTH), ban],
    ['span', standing ? `${standing} ·` : ''],
    ['strong', shorten(type?.text ?? '', TYPE_LENGTH)],
    ['bdi', settings.badgeLength > 0 ? shorten(text, settings.badgeLength) : ''],
    ['span', settings.badgeDate && lead.time ? `· ${isoDay(lead.time)}` : ''],
  ];
  return { type, sentences, parts };
}

/** Null when there should be no badge. */
export function lookOf(
  user: string,
  all: ShownNote[],
  types: NoteType[],
  settings: Settings,
  circumstances: Circumstances = {},
): BadgeLook | null {
  const { isUnread, problem, keptAt, isMention, hidesArchived, hasLoss, failedOrder } = circumstances;
  const name = `Usernotes for u/${user}:`;
  const notes = counted(all, types, hidesArchived);
  const lead = leadOf(notes);
  if (!lead && isMention) return null;
  if (!lead && isUnread) return unreadLook(name, problem);

  const saving = savingOf(all);
  const remarks = remarksOn(circumstances, settings);
  const warning: Part = ['span', saving.isTrouble || isUnread || hasLoss || failedOrder ? '⚠' : ''];
  const hints = remarks.map(([, shown = '']): Part => ['small', shown]);
  const labelled = (...sentences: unknown[]) =>
    `${name} ${[...sentences, ...remarks.map(([sentence]) => sentence)].filter(Boolean).join('. ')}`;
  if (!lead) {
    const parts = [warning, ...hints];
    const isShown = settings.badgeWithoutNotes || circumstances.place || parts.some(([, text]) => text);
    const label = labelled(whyEmpty(all, circumstances) + saving.words);
    // Most names on a page have no notes, so their copy's age is only a dashed edge.
    return { label, state: isShown ? 'empty' : 'tucked', parts, isProvisional: Boolean(ageOf(keptAt)) };
  }

  const { type, sentences, parts } = summarise(lead, notes, typesAfterLifting(all, types), settings);
  return {
    label: labelled(plural(notes.length, 'note') + saving.words, ...sentences),
    state: 'notes',
    type,
    parts: [...parts, warning, ['b', String(notes.length)], ...hints, ['small', ageOf(keptAt)]],
    isProvisional: Boolean(saving.words) && !saving.isTrouble,
  };
}
