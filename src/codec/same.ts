// A note has no id, and other tools alter it in passing. This is how it is known again.
import { decodeAllLayers } from './entities.js';
import { groupBy } from './group.js';
import { afterHtml } from './html.js';
import type { Note } from './note.js';

const LONGEST_CHAIN = 6;

const squeeze = (text: string) => decodeAllLayers(text).replace(/\s+/g, ' ').trim();
/** For the two thousand entity names that we do not know. */
const blur = (text: string) => text.replace(/&\w+;|[^ -~]|[^\w ]/gu, '?');

const hasNamedEntity = (text: string) => /&\w+;/.test(text);

/** A text as it is, and as each further save by Toolbox would leave it. */
function formsOf(text: string): string[] {
  const forms = [squeeze(text)];
  let saved = text;
  while (forms.length < LONGEST_CHAIN && /[<&]/.test(saved)) {
    saved = afterHtml(saved);
    forms.push(squeeze(saved));
  }
  return forms;
}

const canBecome = (text: string, parsed: string) =>
  formsOf(text).some((form) => form === parsed || (hasNamedEntity(form) && blur(form) === blur(parsed)));

/** The same user, second, moderator and words, even if another tool has mangled them or dropped the link. */
export const isSameNote = (a: Note, b: Note) =>
  a.time === b.time &&
  (a.moderator ?? '') === (b.moderator ?? '') &&
  a.user.toLowerCase() === b.user.toLowerCase() &&
  (a.text === b.text || canBecome(a.text, squeeze(b.text)) || canBecome(b.text, squeeze(a.text)));

export const isSameType = (a: Note, b: Note) =>
  a.type === b.type || decodeAllLayers(a.type ?? '') === decodeAllLayers(b.type ?? '');

/** Toolbox and NXG drop or respell links, but never turn one post's into another's. */
const isOtherLink = (a: Note, b: Note) => a.link !== b.link && [a, b].every(({ link }) => /^[lm],/.test(link ?? ''));

const shortLinkOf = ({ link }: Note) => (/^[lm],/.test(link ?? '') ? link : null);

/** Whether notes of one user, second and moderator may be two wordings of one note: no edit alters a link. */
export function mayBeOneNote(a: Note, b: Note): boolean {
  if (isSameNote(a, b)) return !isOtherLink(a, b);
  // A modmail link may have been dropped, or respelt up to its thread.
  const [one, other] = [a, b].map(({ link }) => link?.split('/').at(-1));
  return shortLinkOf(a) === shortLinkOf(b) && (!one || !other || one === other);
}

/** The copies of `note` in a list. Where one agrees to the letter, those that merely resemble it are other notes. */
export function copiesOf<T extends Note>(note: Note, notes: readonly T[], { anyType = false } = {}): T[] {
  let found = notes.filter(
    (other) => isSameNote(note, other) && !isOtherLink(note, other) && (anyType || isSameType(note, other)),
  );
  for (const field of ['text', 'type', 'link'] as const) {
    if (found.length > 1 && found.some((other) => other[field] === note[field]))
      found = found.filter((other) => other[field] === note[field]);
  }
  return found;
}

/** Answers many questions about one list, each without going through all of it. Results keep its order: do not alter them. */
export interface NoteIndex<T extends Note = Note> {
  /** As `copiesOf(note, notes, options)`. */
  copiesOf(note: Note, options?: { anyType?: boolean }): T[];
  /** Every note for which `isSameNote` holds, whatever its type and link. */
  sameAs(note: Note): T[];
  /** Every note with this one's user, second and moderator. */
  withOrigin(note: Note): T[];
}

/** So many notes are compared sooner than they are indexed by their words. */
const FEW = 8;

/** A note is filed under these words. It can be the same only as a note that seeks one of them. */
function wordsOf({ text }: Note): { filed: string[]; sought: string[] } {
  const forms = [...new Set(formsOf(text))];
  const exact = forms.map((form) => `exact ${form}`);
  const blurred = blur(squeeze(text));
  const withEntities = forms.filter(hasNamedEntity).map(blur);
  return {
    filed: [...exact, `now ${blurred}`, ...withEntities.map((form) => `later ${form}`)],
    sought: [...exact, `later ${blurred}`, ...withEntities.map((form) => `now ${form}`)],
  };
}

type Crowd<T extends Note> = Omit<NoteIndex<T>, 'withOrigin'>;

/** Makes each key's value when it is first wanted. */
function kept<Key, Value>(values: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!values.has(key)) values.set(key, make());
  return values.get(key) as Value;
}

/** Indexes notes that share a user, second and moderator, as an import's undated rows do. */
function indexCrowd<T extends Note>(notes: T[]): Crowd<T> {
  const letterOf = ({ text, type, link }: Note) => JSON.stringify([text, type, link]);
  const toTheLetter = groupBy(notes, letterOf);
  const places = new Map(notes.map((note, place) => [note, place]));
  const inOrder = (found: T[]) => [...new Set(found)].sort((a, b) => Number(places.get(a)) - Number(places.get(b)));
  const filings = notes.flatMap((note) => wordsOf(note).filed.map((words) => ({ words, note })));
  const filed = groupBy(filings, ({ words }) => words);
  const matches = new Map<string, { same: T[]; byLink: Map<string | null, T[]> }>();
  const matchesOf = (note: Note) =>
    kept(matches, note.text, () => {
      const candidates = wordsOf(note).sought.flatMap((words) => filed.get(words) ?? []);
      const same = inOrder(candidates.map((filing) => filing.note)).filter((other) => isSameNote(note, other));
      return { same, byLink: groupBy(same, shortLinkOf) };
    });
  return {
    sameAs: (note) => matchesOf(note).same,
    copiesOf(note, options) {
      const exact = toTheLetter.get(letterOf(note));
      if (exact) return exact;
      const { same, byLink } = matchesOf(note);
      const link = shortLinkOf(note);
      const candidates = link ? inOrder([link, null].flatMap((each) => byLink.get(each) ?? [])) : same;
      return copiesOf(note, candidates, options);
    },
  };
}

/** Making an index is one pass over the list. The list must not change while the index is used. */
export function indexNotes<T extends Note>(notes: readonly T[]): NoteIndex<T> {
  const originOf = ({ user, time, moderator }: Note) => `${time} ${user.toLowerCase()} ${moderator ?? ''}`;
  const families = groupBy(notes, originOf);
  const crowds = new Map<T[], Crowd<T>>();
  const withOrigin = (note: Note) => families.get(originOf(note)) ?? [];
  const crowdOf = (family: T[]) => kept(crowds, family, () => indexCrowd(family));
  return {
    copiesOf(note, options) {
      const family = withOrigin(note);
      return family.length > FEW ? crowdOf(family).copiesOf(note, options) : copiesOf(note, family, options);
    },
    sameAs(note) {
      const family = withOrigin(note);
      return family.length > FEW ? crowdOf(family).sameAs(note) : family.filter((other) => isSameNote(note, other));
    },
    withOrigin,
  };
}
