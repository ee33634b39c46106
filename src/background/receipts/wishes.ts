// What the receipts ask of each note, and whether the notes are so. It needs the current pages and no history. Pure.
import { groupBy } from '../../codec/group';
import { keyOf, type Note, type NoteChange, originOf } from '../../codec/note';
import { copiesOf, indexNotes, isSameNote, type NoteIndex } from '../../codec/same';
import { alikeIn } from '../../codec/wiki/edited-pages';
import { isByRule, isOffTheMirror } from '../../codec/wiki/layout';
import { isNoteChange } from '../../codec/wiki/plan';
import { resultOf } from '../../codec/wiki/progress';
import type { Details, Difference, Receipt } from './store';

/** One change to one note, from a receipt. */
export interface Wish {
  receipt: Receipt;
  /** Among the receipt's effects. */
  index: number;
  did: NoteChange;
  /** The note as it should be, or null if it should be gone. */
  wanted: Note | null;
  /** The versions that this change, and ours before it, did away with. */
  replaced: Note[];
  /** The texts that the moderator saw beside the note. */
  twins: string[];
  /** A later change of ours is about the same note. */
  isShadowed: boolean;
}

export const versionsOf = ({ wanted, replaced }: Wish) => (wanted ? [wanted, ...replaced] : replaced);

const isCopy = (a: Note, b: Note) => copiesOf(a, [b]).length > 0;

/** Whether `later` changes the note that `earlier` is about, as that one left it or in a wording that has come back. */
function isAboutSameNote(earlier: Wish, later: Wish) {
  const touches = (notes: Note[]) =>
    notes.some((note) => [later.did.note, later.wanted].some((each) => each && isCopy(note, each)));
  const { wanted, replaced } = earlier;
  if (!wanted) return touches(replaced);
  if (touches([wanted])) return true;
  // A moderator who saw both wordings, or adds the old one again, is treating them as two notes.
  const sawBoth = later.twins.some((text) => isSameNote({ ...wanted, text }, wanted));
  return later.did.kind !== 'add' && !sawBoth && touches(replaced);
}

/** Lets a wish shadow the earlier ones on its note, and inherit the wordings that they did away with. */
function takeOver(wish: Wish, earlier: Wish[]) {
  const isUnwanted = (note: Note) => !wish.wanted || !isCopy(note, wish.wanted);
  for (const other of earlier) {
    other.isShadowed = isAboutSameNote(other, wish);
    if (other.isShadowed) wish.replaced.push(...other.replaced);
    else other.replaced = other.replaced.filter(isUnwanted);
  }
  wish.replaced = [...new Map(wish.replaced.filter(isUnwanted).map((note) => [keyOf(note), note])).values()];
}

/** `receipts` come oldest first. */
export function wishesIn(receipts: { receipt: Receipt; details: Details }[]): Wish[] {
  const wishes = receipts.flatMap(({ receipt, details: { effects, twins = [] } }) =>
    effects.flatMap(({ did }, index): Wish[] => {
      if (!isNoteChange(did)) return [];
      const replaced = did.kind === 'edit' || did.kind === 'remove' ? [did.note] : [];
      return [{ receipt, index, did, wanted: resultOf(did), replaced, twins, isShadowed: false }];
    }),
  );
  for (const family of groupBy(wishes, ({ did }) => originOf(did.note)).values()) {
    if (family.length > 1) chain(family);
  }
  return wishes;
}

/** `family` shares a user, a second and a moderator, and can be a whole import. */
function chain(family: Wish[]) {
  const wordings = indexNotes(family.flatMap(versionsOf));
  const byWording = new Map<string, Wish[]>();
  for (const wish of family) {
    const alike = versionsOf(wish).flatMap((note) => alikeIn(wordings, note).map(keyOf));
    const earlier = new Set([...new Set(alike)].flatMap((wording) => byWording.get(wording) ?? []));
    takeOver(
      wish,
      [...earlier].filter(({ isShadowed }) => !isShadowed),
    );
    for (const wording of new Set(versionsOf(wish).map(keyOf))) {
      const standing = byWording.get(wording)?.filter(({ isShadowed }) => !isShadowed) ?? [];
      byWording.set(wording, [...standing, wish]);
    }
  }
}

/** A wish that does not hold. */
export interface Undone {
  difference: Difference;
  /** What makes it hold again. It removes no words that we have not seen. */
  redo: NoteChange[];
  /** Other words with its user, second and moderator will stay beside ours. */
  keepsBoth: boolean;
}

/** What brings `note` to where it is wanted. Archiving by the team's rule undoes nothing. */
function movesFor(note: Note, wanted: Note, did: NoteChange): NoteChange[] {
  if (Boolean(note.archived) === Boolean(wanted.archived) || isByRule(note)) return [];
  if (isOffTheMirror(note) && did.kind !== 'move') return [{ kind: 'add', note: wanted }];
  return [{ kind: 'move', note, archived: Boolean(wanted.archived) }];
}

function compareWanted(wanted: Note, { did, replaced }: Wish, notes: NoteIndex): Undone | undefined {
  const [found] = notes.copiesOf(wanted);
  const known = replaced.flatMap((note) => notes.copiesOf(note)).filter((note) => note !== found);
  // Our own words under another type are ours to correct as well.
  const outdated = [...new Set(found || known.length ? known : notes.copiesOf(wanted, { anyType: true }).slice(0, 1))];
  const edits = outdated.map(
    (note): NoteChange => ({ kind: 'edit', note, to: { ...note, text: wanted.text, type: wanted.type } }),
  );
  const [first] = edits;
  if (first) {
    const edited = found && !isOffTheMirror(found) ? found : (resultOf(first) as Note);
    return { difference: 'reworded', redo: [...edits, ...movesFor(edited, wanted, did)], keepsBoth: false };
  }
  const relatives = notes.withOrigin(wanted);
  if (!found) return { difference: 'gone', redo: [{ kind: 'add', note: wanted }], keepsBoth: relatives.length > 0 };
  const redo = movesFor(found, wanted, did);
  if (!redo.length) return undefined;
  const isDropped = isOffTheMirror(found);
  return { difference: isDropped ? 'off-the-mirror' : 'moved', redo, keepsBoth: isDropped && relatives.length > 1 };
}

/** `notes` are the user's, as the team has them. A wish holds, and gives undefined, if the notes include the one that it wanted and no version that it replaced. */
export function compare(wish: Wish, notes: NoteIndex): Undone | undefined {
  if (wish.wanted) return compareWanted(wish.wanted, wish, notes);
  const back = [...new Set(wish.replaced.flatMap((note) => notes.copiesOf(note)))];
  const redo = back.map((note): NoteChange => ({ kind: 'remove', note }));
  return redo.length ? { difference: 'back', redo, keepsBoth: false } : undefined;
}
