// Keeps apart the rows that would be saved as one note, by a number after their words.
import { identityOf, keyOf, type Note } from '../../codec/note';

export const hasShortLink = ({ link }: Note) => /^[lm],/.test(link ?? '');
const wordingOf = (note: Note) => `${identityOf(note)}\n${note.type}`;

export const numbered = (note: Note, number: number): Note => ({
  ...note,
  text: `${note.text} (${number})`.trimStart(),
});

/** A note with a link and one without, but otherwise equal, would be saved as one: tools drop links in passing. */
class Wordings {
  /** For each wording and type, whether some note has it without a short link. */
  private readonly taken = new Map<string, boolean>();
  private readonly lastNumbers = new Map<string, number>();

  constructor(notes: Note[]) {
    for (const note of notes) this.take(note);
  }

  take(note: Note) {
    const wording = wordingOf(note);
    this.taken.set(wording, this.taken.get(wording) || !hasShortLink(note));
  }

  clashes(note: Note): boolean {
    const hasLinkless = this.taken.get(wordingOf(note));
    return hasLinkless !== undefined && (hasLinkless || !hasShortLink(note));
  }

  /** The note with the next number that has not been tried for its wording. */
  renumbered(note: Note): Note {
    const number = (this.lastNumbers.get(wordingOf(note)) ?? 1) + 1;
    this.lastNumbers.set(wordingOf(note), number);
    return numbered(note, number);
  }
}

/** Numbers the rows that would be taken for another note, and drops those that an earlier import has numbered so. */
export function keepApart(rows: Note[], current: Note[], unclaimed: Set<Note>) {
  const wordings = new Wordings(rows.length ? current : []);
  const earlier = new Map(rows.length ? [...unclaimed].map((note) => [keyOf(note), note]) : []);
  const [kept, renumbered] = [[] as Note[], new Set<Note>()];
  for (const row of rows) {
    let note = row;
    while (wordings.clashes(note) && !earlier.has(keyOf(note))) note = wordings.renumbered(row);
    if (unclaimed.delete(earlier.get(keyOf(note)) as Note)) continue;
    wordings.take(note);
    kept.push(note);
    if (note !== row) renumbered.add(note);
  }
  return { kept, renumbered };
}
