// A wiki's pages, read as the team's notes.
import { readName } from '../../../codec/fields';
import { PageError } from '../../../codec/json';
import type { Note } from '../../../codec/note';
import {
  holdsNotes,
  layoutOf,
  notesOn,
  open,
  openAhead,
  type Page,
  readable,
  type Snapshot,
  teamNotes,
} from '../../../codec/wiki/layout';
import { inSlices } from '../../files/slices';

export async function snapshotOf(pages: Page[]): Promise<Snapshot> {
  for (const page of pages) await openAhead(page);
  return new Map(pages.map((page) => [page.name, page]));
}

/** Why a page of notes cannot be read, if it cannot. */
export function errorOn(page: Page): PageError | undefined {
  const state = holdsNotes(page.name) ? open(page) : undefined;
  return state instanceof PageError ? state : undefined;
}

/** Each note once, however many pages hold it. A damaged page gives those of its `lastGood`. */
export async function notesOfTeam(pages: Snapshot): Promise<Note[]> {
  const layout = layoutOf(pages);
  const users = new Set<string>();
  for (const page of pages.values()) {
    const notebook = holdsNotes(page.name) ? readable(page) : undefined;
    for (const key in notebook?.users) users.add(readName(key).toLowerCase());
  }
  const lists: Note[][] = [];
  await inSlices([...users], (user) => lists.push(teamNotes(layout, user, notesOn(pages, user))));
  return lists.flat();
}
