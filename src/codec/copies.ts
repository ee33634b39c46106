// Copies of usernotes among Reddit's own mod notes: how ours are worded, and how anybody's are known again.
import { withoutBanLength } from './ban-length.js';
import { decodeAllLayers, decodeEntities } from './entities.js';
import { MAX_NATIVE_LENGTH, nativeLength } from './labels.js';
import { urlToLink } from './links.js';
import { type Note, newestFirst } from './note.js';
import { withoutPin } from './pins.js';

export interface Copy<T> {
  /** The one on Reddit. */
  note: T;
  /** Made by a Sidenote, anybody's. */
  isOurs: boolean;
}

export type WithCopies<T> = T & { copies?: Copy<T>[] };

/** A copy that its note's author makes this soon needs no name and date: Reddit's own are right. */
const PROMPT_SECONDS = 15 * 60;
/** For the way to Reddit, and for the clock by which an earlier release dated the note. */
const SLACK_SECONDS = 120;
/** Two people do not write this many characters alike by chance. */
const UNMISTAKABLE_LENGTH = 200;
const DAY = 86_400;

const dayOf = (time: number) => new Date(time * 1000).toISOString().slice(0, 10);
const squeeze = (text: string) => decodeAllLayers(text).replace(/\s+/g, ' ').trim();
const wordsOf = (text: string) => squeeze(withoutBanLength(withoutPin(text)));
const isBy = (note: Note, name?: string | null) =>
  Boolean(name) && note.moderator?.toLowerCase() === name?.toLowerCase();
const secondsApart = (note: Note, time: number | null) => Math.abs((time ?? 0) - (note.time ?? 0));

const bodyOf = (note: Note) => decodeEntities(withoutPin(note.text)).trim();

function signatureOf({ moderator, time }: Note) {
  const parts = [moderator && `by ${moderator}`, time && `on ${dayOf(time)}`, 'via Sidenote'];
  return `(${parts.filter(Boolean).join(' ')})`;
}

/** Whether all its words fit one of Reddit's notes, beside its author and date. */
export const fitsWhenSigned = (note: Note) => nativeLength(`${bodyOf(note)} ${signatureOf(note)}`) <= MAX_NATIVE_LENGTH;

/** Its words with its author and date, which Reddit lets nobody set. Words that do not fit end in an ellipsis. */
export function signedText(note: Note): string {
  const signature = signatureOf(note);
  if (fitsWhenSigned(note)) return `${bodyOf(note)} ${signature}`.trimStart();
  const room = MAX_NATIVE_LENGTH - nativeLength(`… ${signature}`);
  const start = [...bodyOf(note).replace(/\s+/g, ' ')].slice(0, room).join('');
  return `${start}… ${signature}`;
}

/** The text of the copy that this account would make now. */
export function copyText(note: Note, account: string, now: number): string {
  const body = bodyOf(note);
  const isPrompt = isBy(note, account) && secondsApart(note, now) <= PROMPT_SECONDS;
  return isPrompt && body && nativeLength(body) <= MAX_NATIVE_LENGTH ? body : signedText(note);
}

/** Whether the copy has the note's very words, as we would write them. */
export const hasWordsOf = (note: Note, copy: Note) =>
  [bodyOf(note), signedText(note)].some((text) => squeeze(text) === squeeze(copy.text));

function isOurCopy(note: Note, copy: Note): boolean {
  const [words, text] = [wordsOf(note.text), squeeze(copy.text)];
  const signature = signatureOf(note);
  if (text.endsWith(signature)) {
    const body = text.slice(0, -signature.length).trim();
    const isShortened = body.endsWith('…') && !fitsWhenSigned(note);
    return wordsOf(body) === words || (isShortened && squeeze(bodyOf(note)).startsWith(body.slice(0, -1).trim()));
  }
  const delay = (copy.time ?? 0) - (note.time ?? 0);
  const isPrompt = delay >= -SLACK_SECONDS && delay <= PROMPT_SECONDS + SLACK_SECONDS;
  return isPrompt && isBy(note, copy.moderator) && wordsOf(copy.text) === words;
}

interface Wording {
  /** Has the group `text`. */
  pattern: RegExp;
  /** Whether what the copy says besides the text is true of the note. */
  agrees(said: Record<string, string | undefined>, note: Note, copy: Note): boolean;
}

const isAt = (note: Note, date: string) => secondsApart(note, Date.parse(date) / 1000) < 1;

const OTHER_TOOLS: Wording[] = [
  // Toolbox Notes Transfer leaves the date out on the day itself.
  {
    pattern: /^(?<text>.*), added by (?<name>[\w-]+)(?: on (?<day>\d{4}-\d\d-\d\d))?$/,
    agrees: ({ name, day }, note, copy) =>
      isBy(note, name) && (day ? day === dayOf(note.time ?? 0) : secondsApart(note, copy.time) < DAY),
  },
  // The SnooNotes importer.
  {
    pattern: /^\[(?<date>[^\]]+?)(?<zone>Z|[+-]\d\d:\d\d)?\] \[\/?u\/(?<name>[\w-]+)\] (?<text>.*)$/,
    agrees: ({ name, date, zone = 'Z' }, note) => isBy(note, name) && isAt(note, date + zone),
  },
  // ModNotes-Importer, with a date or with a link alone.
  {
    pattern: /^\((?<day>\d\d-\d\d-\d\d) (?<clock>[\d:]{8}) UTC\) ?(?:\[https?:[^\]]+\] ?)?(?<text>.*)$/,
    agrees: ({ day, clock }, note) => isAt(note, `20${day}T${clock}Z`),
  },
  {
    pattern: /^\[(?<url>https?:[^\]]+)\] ?(?<text>.*)$/,
    agrees: ({ url = '' }, note) => note.link !== null && urlToLink(url) === note.link,
  },
  // Toolbox-Modnotes-Integration, which leaves the name out where it does not fit.
  {
    pattern: /^(?<text>.*) - (?<name>[\w-]+)$/,
    agrees: ({ name }, note, copy) => isBy(note, name) && (copy.time ?? 0) >= (note.time ?? 0),
  },
  { pattern: /^(?<text>.*)$/, agrees: ({ text = '' }) => text.length >= UNMISTAKABLE_LENGTH },
];

function isOtherToolsCopy(note: Note, copy: Note): boolean {
  return OTHER_TOOLS.some(({ pattern, agrees }) => {
    const said = pattern.exec(squeeze(copy.text))?.groups;
    return said !== undefined && wordsOf(said.text ?? '') === wordsOf(note.text) && agrees(said, note, copy);
  });
}

/**
 * One user's usernotes and Reddit's notes as one list, newest first, with each copy folded into its usernote. Equal
 * words are not enough: the author, the time or the link must agree too.
 */
export function joinCopies<T extends Note>(usernotes: T[], redditNotes: T[]): WithCopies<T>[] {
  if (!redditNotes.length) return usernotes;
  const copies = new Map<T, Copy<T>[]>();
  const unpaired: T[] = [];
  for (const copy of redditNotes) {
    const originals = usernotes.filter((note) => isOurCopy(note, copy) || isOtherToolsCopy(note, copy));
    // Of several notes in the same words, each gets one copy before any gets a second.
    originals.sort((a, b) => secondsApart(a, copy.time) - secondsApart(b, copy.time));
    const original = originals.find((note) => !copies.has(note)) ?? originals[0];
    if (!original) {
      unpaired.push(copy);
      continue;
    }
    copies.set(original, [...(copies.get(original) ?? []), { note: copy, isOurs: isOurCopy(original, copy) }]);
  }
  const joined = usernotes.map((note) => (copies.has(note) ? { ...note, copies: copies.get(note) } : note));
  return [...joined, ...unpaired].sort(newestFirst);
}
