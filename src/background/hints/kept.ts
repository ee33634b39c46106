// What follows from the kept pages, worked out once for each version of a page.
import { namesIn } from '../../codec/mentions';
import { newestFirst } from '../../codec/note';
import { allNotes, type Notebook } from '../../codec/notebook';
import { layoutOf, readable, type Snapshot, USERNOTES } from '../../codec/wiki/layout';
import type { ShownNote, UsualNote } from '../../messages';
import { notesFor, type SubredditState } from '../views';
import { usualAmong } from './usual';

/** Keeps a reply small where a team names one account in thousands of notes. */
const MOST_NAMING = 50;

const notebooksOn = (pages: Snapshot, names: string[]) => names.flatMap((name) => readable(pages.get(name)) ?? []);

/** The pages that hold each live note once. */
function livePagesIn(pages: Snapshot) {
  const { hasMirror, homes } = layoutOf(pages);
  return hasMirror ? [USERNOTES] : homes;
}

const usualByFirstPage = new WeakMap<Notebook, { versions: string; usual: UsualNote[] }>();

export function usualNotesIn(pages: Snapshot): UsualNote[] {
  const names = livePagesIn(pages);
  const notebooks = notebooksOn(pages, names);
  const [first] = notebooks;
  if (!first) return [];
  const versions = names.map((name) => pages.get(name)?.version).join();
  const kept = usualByFirstPage.get(first);
  if (kept?.versions === versions) return kept.usual;
  const usual = usualAmong(notebooks.flatMap(allNotes).filter(({ archived }) => !archived));
  usualByFirstPage.set(first, { versions, usual });
  return usual;
}

/** For each lower-case name in a page's notes, the users whose notes have it. */
const mentionIndexes = new WeakMap<Notebook, Map<string, Set<string>>>();

function mentionIndexOf(notebook: Notebook) {
  const kept = mentionIndexes.get(notebook);
  if (kept) return kept;
  const index = new Map<string, Set<string>>();
  for (const { user, text } of allNotes(notebook)) {
    if (!text.includes('/')) continue;
    for (const name of namesIn(text)) index.set(name, (index.get(name) ?? new Set<string>()).add(user.toLowerCase()));
  }
  mentionIndexes.set(notebook, index);
  return index;
}

/** For each user, the notes on others that name them. Archived ones count wherever the team still shows those. */
export function notesNaming(known: SubredditState, users: string[]): ShownNote[][] {
  const { pages } = known;
  const { archives, manifest } = layoutOf(pages);
  const indexes = notebooksOn(pages, [...livePagesIn(pages), ...archives]).map(mentionIndexOf);
  return users.map((user) => {
    const name = user.toLowerCase();
    const others = new Set(indexes.flatMap((index) => [...(index.get(name) ?? [])]));
    others.delete(name);
    if (!others.size) return [];
    return notesFor(known, [...others])
      .flat()
      .filter((note) => namesIn(note.text).includes(name) && !(manifest && note.archived))
      .sort(newestFirst)
      .slice(0, MOST_NAMING);
  });
}
