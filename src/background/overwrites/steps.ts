// Finds the revisions that altered a note, opening as few as it can. Pure, given a way to open one.
import { type Note, originOf } from '../../codec/note';
import { keysOf, type Notebook, notesOf, storedNotes } from '../../codec/notebook';
import { copiesOf } from '../../codec/same';
import { asFoundOn, isOffTheMirror, isShard } from '../../codec/wiki/layout';
import { isSweep, markOf, readReason } from '../../codec/wiki/reasons';
import type { Revision } from '../../reddit/wiki';
import { isKnownToFollow, STALE_SECONDS } from './age';

/** The most revisions to open in search of the copy that a deletion was made from. */
const COPIES_TRIED = 6;

export interface History {
  /** The revision before the first. Its id is '' where there is none. */
  base: Pick<Revision, 'page' | 'id'>;
  /** Oldest first. */
  revisions: Revision[];
  /** Null for a damaged one. */
  open(revision: History['base']): Promise<Notebook | null>;
  /** The revisions that its copy may have been read from, newest first. */
  copiesFor(revision: Revision): Promise<Revision[]>;
}

/** What one revision did to the notes of one user, second and moderator. */
export interface Step {
  revision: Revision;
  before: Note[];
  after: Note[];
  /** The page was damaged before it, or after. */
  isDamage?: boolean;
  /** The whole page before and after, where another tool may have meant it. */
  pages?: [Notebook, Notebook];
  /** This is only what it undid of another write, which Reddit let through on the same base. */
  isCollision?: boolean;
  /** The page before it was a shard that has been split, and so had more users. */
  isSplit?: boolean;
  /** After an edit in NXG, the words of the note that its reason names. */
  named?: string;
  /** Hardly anything was saved in the minutes before it. */
  wasQuiet?: boolean;
  /** Older copies of the page that a deletion may have been made from. */
  earlier?: Notebook[];
}

interface Known {
  /** Picks the revisions whose effect is known already, of which the last was at `ourTime`. */
  isOurs(revision: Revision): boolean;
  ourTime: number;
  hasMirror: boolean;
}

/** Whether a revision says that it is about a note which may be this one. */
export function isAbout(revision: Revision, note: Note): boolean {
  const { token, marks, users, cutoff, second = note.time, index } = readReason(revision);
  // What NXG writes to the mirror only follows what it wrote to the shard.
  if (
    second !== note.time ||
    marks?.includes(markOf(note)) === false ||
    (index !== undefined && !isShard(revision.page))
  )
    return false;
  return users?.includes(note.user.toLowerCase()) ?? (Boolean(token) || (note.time ?? 0) < (cutoff ?? 0));
}

/** NXG names a note by its index, which only a shard knows. Its words, if it has the user and second of `note`. */
export function wordsNamed(revision: Revision, notebook: Notebook, { user, time }: Note) {
  const { index } = readReason(revision);
  const keys = index !== undefined && isShard(revision.page) ? keysOf(notebook, user) : [];
  const words = keys
    .flatMap((key) => storedNotes(notebook, key))
    .find((each) => each?.index === index && each?.time === time)?.note;
  return typeof words === 'string' ? words : undefined;
}

export const isSame = (a: Note[], b: Note[]) =>
  a.length === b.length &&
  a.every((note) =>
    copiesOf(note, b).some(
      (copy) => !copy.archived === !note.archived && isOffTheMirror(copy) === isOffTheMirror(note),
    ),
  );

/** Of `all` the revisions before a deletion, those in which the note that it names may have been another than ours. */
function suspects(all: Revision[], deletion: Revision, note: Note, { isOurs }: Known) {
  const mayHaveDropped = (revision: Revision, i: number) => {
    const { token, base, verb, users } = readReason(revision);
    const before = all[i + 1];
    if (!before || revision.author === deletion.author) return false;
    // An index is given out again only after a write that had not seen the one before it.
    if (isShard(revision.page)) return !token || base !== before.id.slice(0, 8);
    return verb !== 'add' && verb !== 'edit' && (users?.includes(note.user.toLowerCase()) ?? true);
  };
  // Where its reason gives the second, so do those that dealt with another note of that second.
  const namesSecond = (revision: Revision | undefined) => {
    const { marks, second } = revision ? readReason(revision) : {};
    return revision && (marks || second) && isAbout(revision, note);
  };
  const nearest = all.slice(0, COPIES_TRIED);
  return readReason(deletion).second === undefined
    ? nearest.slice(nearest.some(mayHaveDropped) ? 1 : COPIES_TRIED)
    : all.filter((each, i) => namesSecond(all[i - 1]) || (namesSecond(each) && !isOurs(each))).slice(0, COPIES_TRIED);
}

/** The pages that a deletion may have been made from, as far as they may have lacked the note. */
async function earlierPages(history: History, deletion: Revision, saved: Notebook, note: Note, known: Known) {
  const all = await history.copiesFor(deletion);
  const possible = all.filter(
    (_, i) => !isKnownToFollow(deletion, saved, (all[i - 1] ?? deletion).time, known.hasMirror),
  );
  const copies = isSweep(deletion) ? possible.slice(-1) : suspects(all, deletion, note, known);
  const pages: (Notebook | null)[] = [];
  for (const copy of copies) if (possible.includes(copy)) pages.push(await history.open(copy));
  return pages.filter((page) => page !== null);
}

/** Oldest first. It opens the revisions that are about the note, and finds by halving which of other tools' altered it. */
export async function stepsIn(history: History, note: Note, known: Known) {
  const { isOurs, ourTime } = known;
  const all = [history.base, ...history.revisions] as Revision[];
  const reasonAt = (index: number) => readReason(all[index] as Revision);
  const isAboutIt = (index: number) => isAbout(all[index] as Revision, note);
  const isTelling = (index: number) =>
    isAboutIt(index) && Boolean(reasonAt(index).token || reasonAt(index).verb !== 'add');
  const collides = (index: number) => ![undefined, all[index - 1]?.id.slice(0, 8)].includes(reasonAt(index).base);
  /** The base, and each revision that may have altered the note. */
  const stops = [...all.keys()].filter((i) => !i || !reasonAt(i).token || isAboutIt(i) || collides(i));
  const steps: Step[] = [];

  const open = (index: number) => history.open(all[index] as Revision);
  async function notesAt(index: number) {
    const last = stops.findLast((stop) => stop <= index) as number;
    // From the last stop on the note is as it is now, and the present page is at hand.
    const opened = last === stops.at(-1) ? all.length - 1 : last;
    const notebook = await open(opened);
    const notes = notebook && asFoundOn((all[opened] as Revision).page, notesOf(notebook, note.user));
    return notes?.filter((each) => originOf(each) === originOf(note));
  }

  async function record(index: number) {
    const revision = all[index] as Revision;
    if (isOurs(revision) && !collides(index)) return;
    const { base, token, verb, users } = reasonAt(index);
    const [was, now] = [await notesAt(index - 1), await notesAt(index)];
    let [before = [], after = []] = [was, now];
    if (collides(index)) {
      const seen = all.findIndex(({ id }) => id.slice(0, 8) === base);
      const undone = isAboutIt(index) ? (seen >= 0 && (await notesAt(seen))) || before : after;
      if (!isSame(before, undone)) steps.push({ revision, before, after: undone, isCollision: true });
      before = undone;
    }
    if (isSame(before, after) || isOurs(revision)) return;
    const step: Step = {
      revision,
      before,
      after,
      isDamage: !was || !now,
      isSplit: all[index - 1]?.page !== revision.page,
    };
    steps.push(step);
    const edited = !token && verb === 'edit' && isShard(revision.page) && isAboutIt(index) && (await open(index));
    if (edited) step.named = wordsNamed(revision, edited, note);
    const mayBeMeant = !token && verb !== 'add' && before.length >= after.length && (!users || isAboutIt(index));
    const [previous, page] = mayBeMeant ? [await open(index - 1), await open(index)] : [];
    if (previous && page) step.pages = [previous, page];
    if (step.pages && !verb) step.wasQuiet = (await history.copiesFor(revision)).length <= 2;
    if (step.pages && (verb === 'delete' || verb === 'prune') && revision.time - ourTime <= STALE_SECONDS)
      step.earlier = await earlierPages(history, revision, step.pages[1], note, known);
  }

  /** Between two positions in `stops`. */
  async function search(low: number, high: number): Promise<unknown> {
    const telling = stops.findIndex((index, i) => i > low && i <= high && isTelling(index));
    if (telling < 0) {
      const [first = [], last = []] = [await notesAt(stops[low] as number), await notesAt(stops[high] as number)];
      if (isSame(first, last)) return;
    }
    if (high - low === 1) return record(stops[high] as number);
    const middle = telling < 0 ? (low + high) >> 1 : Math.max(low + 1, telling - 1);
    await search(low, middle);
    return search(middle, high);
  }

  if (stops.length > 1) await search(0, stops.length - 1);
  return steps;
}
